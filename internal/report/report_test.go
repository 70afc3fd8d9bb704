package report

import (
	"regexp"
	"strings"
	"testing"
)

func sample() Report {
	return Report{Title: "Results", Configs: []Config{
		{
			Name: "fig03", Group: "Paper", Title: `Estimate of $\lambda_2$`, Description: "First.\n\nSecond.",
			Figures:    []Figure{{Caption: "A caption", Files: []string{"fig03.png", "fig03.svg", "fig03.pdf"}}},
			Claims:     []Claim{{Text: "It converges", Measured: "0.51 against 0.5", Passed: true}, {Text: "It falls", Measured: "rises by 2"}},
			Parameters: []Parameter{{Key: "radio.power", Value: "1", Unit: "mW", Default: true}},
			Warnings:   []string{"the step is too large"},
			Data:       []string{"fig03.csv"},
		},
		{Name: "my run", Group: "Examples", Figures: []Figure{{Files: []string{"my run.pdf"}}}},
	}}
}

func render(t *testing.T, format func(Report) ([]byte, error), r Report) string {
	t.Helper()
	page, err := format(r)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func expect(t *testing.T, page string, parts ...string) {
	t.Helper()
	for _, part := range parts {
		if !strings.Contains(page, part) {
			t.Errorf("%q is not in:\n%s", part, page)
		}
	}
}

func TestBothPagesShowEverything(t *testing.T) {
	common := []string{
		"1 of 2 claims failed.", "2 configs, 1 warning.", "Paper", "Examples", "Estimate of <i>λ</i><sub>2</sub>", "Second.",
		"A caption", "It converges", "0.51 against 0.5", "FAIL", "radio.power", "1 mW", "(default)", "the step is too large",
		"fig03.csv", "fig03.pdf", "my%20run.pdf", `#config-my_20run`, `id="config-my_20run"`,
	}
	expect(t, render(t, HTML, sample()), append(common, `<img src="fig03.svg" alt="A caption">`, "<p>First.</p>")...)
	expect(t, render(t, Markdown, sample()), append(common, `<img src="fig03.png"`, "| **FAIL** | It falls | rises by 2 |")...)
}

func TestVerdicts(t *testing.T) {
	for want, claims := range map[string][]Claim{
		"No claims were tested.": nil,
		"The claim holds.":       {{Passed: true}},
		"All 2 claims hold.":     {{Passed: true}, {Passed: true}},
		">pass, with a tie<":     {{Passed: true, Tie: true}},
		">FAIL: a tie<":          {{Tie: true}},
		"1 of 1 claim failed.":   {{AgainstPaper: true}},

		"1 claim holds, and 1 result of the paper did not reproduce.": {{Passed: true}, {Passed: true, AgainstPaper: true}},
	} {
		expect(t, render(t, HTML, Report{Configs: []Config{{Claims: claims}}}), want)
	}
}

func TestThePapersFiguresHaveATable(t *testing.T) {
	r := Report{Configs: []Config{
		{Name: "a", FromPaper: true, Claims: []Claim{{Text: "It falls", Passed: true}}},
		{Name: "b", FromPaper: true, Departure: "A warm-up", Claims: []Claim{{Text: "It is slower", Passed: true, AgainstPaper: true}, {Text: "It rises"}}},
		{Name: "c", FromPaper: true},
	}}
	expect(t, render(t, Markdown, r), "| [a](#config-a) | As stated | Nothing |", "| A warm-up | It is slower<br>Check failed: It rises |", "| Not tested |")
	expect(t, render(t, HTML, r), "<td>As stated</td><td>Nothing</td>", "<td>A warm-up</td><td><div>It is slower</div>", "Not tested")
	if strings.Contains(render(t, HTML, sample()), "As stated") {
		t.Error("a user's configs have the table too")
	}
}

func TestHTMLWorksOffline(t *testing.T) {
	if found := regexp.MustCompile(`<script|//|@import|url\(`).FindString(render(t, HTML, sample())); found != "" {
		t.Errorf("the page holds %q", found)
	}
}

func TestTextStaysText(t *testing.T) {
	const text = "javascript:\"><script>x</script> [a](b) |\n# *c*"
	r := Report{Title: text, Description: text, Configs: []Config{{
		Name: text, Group: text, Title: text, Description: "1. " + text,
		Figures:    []Figure{{Caption: text, Files: []string{text + ".svg"}}},
		Claims:     []Claim{{Text: text, Measured: text}},
		Parameters: []Parameter{{Key: text, Value: text, Unit: text}},
		Warnings:   []string{text}, Data: []string{text, "//host/file"},
	}, {Name: text + "2"}}}
	active := regexp.MustCompile(`<script|(href="|src="|\]\()(javascript:|//)`)
	if found := active.FindString(render(t, HTML, r)); found != "" {
		t.Errorf("the HTML holds %q", found)
	}
	page := render(t, Markdown, r)
	expect(t, page, `1\. javascript`, `\[a\](b) \| \# \*c\*`)
	page = regexp.MustCompile(`alt="[^"<\n]*"`).ReplaceAllString(page, "") // Markdown is inert in an attribute
	if found := active.FindString(page) + regexp.MustCompile(`\[a\]\(b\)|\*c\*`).FindString(page); found != "" {
		t.Errorf("the Markdown holds %q", found)
	}
}
