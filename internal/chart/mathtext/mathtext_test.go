package mathtext

import (
	"html"
	"math"
	"strings"
	"testing"
	"unicode"

	"pgregory.net/rapid"
)

func TestPlain(t *testing.T) {
	for markup, want := range map[string]string{
		`$\lambda_2(\bar{L})$`:    "λ₂(L̄)",
		`$p_c$ = 0.8`:             "p_c = 0.8",
		`$5{\times}10^{-4}$`:      "5×10⁻⁴",
		`λ₂ and 10⁻³`:             "λ₂ and 10⁻³",
		`$a-b=-c$`:                "a − b = −c",
		`$\lambda^*$`:             "λ*",
		`$P_{\mathrm{th}}$ (mW)`:  "Pₜₕ (mW)",
		`$t^{-1/3}$`:              "t^(−1/3)",
		`$\frac{a+b}{c}$`:         "(a + b)/c",
		`$x\text{ if so}$`:        "x if so",
		`costs $5`:                "costs $5",
		`\$1 or \$2 in C:\tmp\\x`: `$1 or $2 in C:\tmp\x`,
		`a_b^c {d}`:               "a_b^c {d}",
	} {
		if got := Plain(markup); got != want {
			t.Errorf("Plain(%q) = %q, want %q", markup, got, want)
		}
		if err := Check(markup); err != nil {
			t.Errorf("Check(%q): %v", markup, err)
		}
	}
}

func TestMistakesAreReportedAndStayVisible(t *testing.T) {
	for _, c := range []struct{ markup, message, shown string }{
		{`$\lamda$`, `\lamda is not a known command`, `\lamda`},
		{`$x_{2$`, "is not closed", "x₂"},
		{`$\lambda_2`, `\lambda stands outside maths`, `$\lambda_2`},
		{`$x}$`, "has no {", "x}"},
		{`$x^$`, "nothing follows ^", "x^"},
		{`$\text x$`, "lacks its braces", `\text`},
		{"$\bar{L}$", "single quotes", "\uFFFDarL"},
		{"$" + strings.Repeat("{", 100_000) + "x$", "nested", "x"},
	} {
		if err := Check(c.markup); err == nil || !strings.Contains(err.Error(), c.message) {
			t.Errorf("Check(%.20q) = %v, want %q", c.markup, err, c.message)
		}
		if got := Plain(c.markup); !strings.Contains(got, c.shown) {
			t.Errorf("Plain(%.20q) = %.20q, want %q in it", c.markup, got, c.shown)
		}
	}
}

func TestEscapedTextIsUnchanged(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		text := rapid.StringOf(rapid.RuneFrom([]rune(`$\{}_^ a<λ`))).Draw(t, "text")
		if got := Plain(Escape(text) + "$x$"); got != text+"x" {
			t.Fatalf("got %q", got)
		}
	})
}

func TestHTML(t *testing.T) {
	got := HTML(`<b> $\lambda_2(\bar{L}) < \mathbf{u}^{-1}$`, html.EscapeString)
	want := "&lt;b&gt; <i>λ</i><sub>2</sub>(<i>L̄</i>)\u00a0&lt;\u00a0<b>u</b><sup>−1</sup>"
	if got != want {
		t.Errorf("got  %q\nwant %q", got, want)
	}
}

func TestScriptsAreSmallAndShifted(t *testing.T) {
	for _, markup := range []string{`$10^{-3}$`, "10⁻³"} {
		g := Set(markup).Glyphs
		if len(g) != 4 || g[2].Glyph != findGlyph('−', 0) || g[2].Y <= 0 || g[3].Scale >= 1 {
			t.Errorf("%s is set as %v", markup, g)
		}
	}
	if g := Set(`$p_c$`).Glyphs; g[0].Glyph != findGlyph('p', italic) || g[1].Y >= 0 {
		t.Errorf("p_c is set as %v", g)
	}
	if l := Set(`$\bar{L}$`); len(l.Rules) != 1 || float64(l.Rules[0].Min.Y) <= Set(`$L$`).Ascent {
		t.Errorf("the bar is at %v", l.Rules)
	}
}

func TestEverySymbolHasAGlyph(t *testing.T) {
	for name, char := range symbols() {
		if findGlyph(char, 0) == nil {
			t.Errorf(`\%s has no glyph`, name)
		}
	}
}

func TestMissingGlyphShowsItsCodePoint(t *testing.T) {
	if l := Set("中"); len(l.Glyphs) != len("4E2D") || len(l.Rules) != 4 {
		t.Errorf("got %d glyphs and %d rules", len(l.Glyphs), len(l.Rules))
	}
}

func TestWrap(t *testing.T) {
	const text = "one two three four five six seven eight nine ten"
	for maxLines, want := range map[int]int{1: 1, 2: 2, 9: 3} {
		lines := Wrap(text, 8, maxLines)
		var texts []string
		for _, l := range lines {
			texts = append(texts, l.Text)
			if l.Width > 8 {
				t.Errorf("%q is %g wide", l.Text, l.Width)
			}
		}
		if len(lines) != want || strings.Join(texts, " ") != text {
			t.Errorf("at most %d lines: %q", maxLines, texts)
		}
	}
}

func TestNumber(t *testing.T) {
	for x, want := range map[float64]string{
		0: "0", 0.1 + 0.2: "0.3", 0.97234: "0.972", 1e-4: "10⁻⁴", -1e-4: "−10⁻⁴", 5e-4: "5×10⁻⁴",
		0.001: "0.001", 20000: "20000", 1e6: "10⁶", 0.99996: "1", math.Inf(1): "n/a",
	} {
		if got := Plain("$" + Number(x, 3) + "$"); got != want {
			t.Errorf("Number(%g) = %q, want %q", x, got, want)
		}
	}
}

func FuzzMarkup(f *testing.F) {
	for _, seed := range []string{`$\lambda_2(\bar{L})$`, `$\frac{a}{\sqrt{b^{c_d}}}\text{x}$`, "a\u0304₂ <", `$\`, `$\bar$`} {
		f.Add(seed)
	}
	tags := strings.NewReplacer("<i>", "", "</i>", "", "<b>", "", "</b>", "", "<sub>", "", "</sub>", "", "<sup>", "", "</sup>", "")
	f.Fuzz(func(t *testing.T, markup string) {
		if strings.ContainsFunc(Plain(markup), unicode.IsControl) {
			t.Error("a control character got through")
		}
		if strings.ContainsAny(tags.Replace(HTML(markup, html.EscapeString)), `<>"`) {
			t.Error("HTML got through")
		}
		if lines := Wrap(markup, 10, 3); len(lines) > 3 {
			t.Errorf("%d lines", len(lines))
		}
	})
}
