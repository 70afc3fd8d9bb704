package analyze

import (
	"cmp"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/phrase"
	"github.com/fiedler/fiedler/pkg/graph"
)

// The summary lists this many of each thing; the JSON has them all.
const (
	shownNames = 8
	shownRows  = 5
	shownEnds  = 3
)

// writeText writes the readable summary.
func (r *result) writeText(w io.Writer, source string) error {
	p := new(page)
	p.heading(printable(source))
	for _, note := range r.notes {
		p.bullet(printable(note))
	}
	if first := r.firstLinks(); len(first) > 0 {
		p.bullet("first links as read: " + strings.Join(convert(first, firstLinkLabel), ", "))
	}
	if r.time != nil {
		r.sayTime(p)
	}
	r.sayConnectivity(p)
	if !r.connected() {
		r.sayComponents(p)
	}
	if r.largest.cut != nil {
		r.sayFiedler(p)
		r.sayCut(p)
		r.sayImprovements(p)
	}
	if r.radio != nil {
		r.sayPower(p)
	}
	_, err := io.WriteString(w, p.String())
	return err
}

func firstLinkLabel(l netfile.FirstLink) string {
	l.Source, l.Target = label(l.Source), label(l.Target)
	return l.String()
}

func (r *result) sayConnectivity(p *page) {
	c := &r.largest
	rows := [][]string{
		{"nodes", fmt.Sprint(r.graph.Nodes())},
		{"links", fmt.Sprint(len(r.graph.Links()))},
		{"components", fmt.Sprint(len(r.components))},
		{"λ2", precise(r.lambda2)},
		{"λ3", optional(r.lambda3)},
	}
	subject := "The network"
	if r.time != nil {
		subject = "The mean over the steps"
	}
	if r.connected() {
		p.heading(subject + " is connected")
	} else {
		p.heading(subject + " is disconnected")
	}
	if !r.connected() && c.cut != nil {
		for k, cell := range []string{fmt.Sprint(len(c.nodes)), fmt.Sprint(len(c.graph.Links())), "1", precise(c.lambda2), optional(c.lambda3)} {
			rows[k] = append(rows[k], cell)
		}
		rows = slices.Insert(rows, 0, []string{"", "whole", "largest component"})
	}
	p.table(indent, rows)
	if c.cut == nil {
		p.say("There are no links, so there is no Fiedler vector and no cut.")
	}
}

// optional writes a value that may not exist.
func optional(x *float64) string {
	if x == nil {
		return "-"
	}
	return precise(*x)
}

func (r *result) sayComponents(p *page) {
	smaller := r.components[1:]
	p.heading("Cut off from the largest component")
	for _, nodes := range smaller[:min(len(smaller), shownRows)] {
		p.bullet(phrase.Count(len(nodes), "node") + ": " + nameList(r.fileNames(nodes)))
	}
	if len(smaller) > shownRows {
		rest := smaller[shownRows:]
		p.bullet(fmt.Sprintf("and %d more of at most %s", len(rest), phrase.Count(len(rest[0]), "node")))
	}
	remedy := "add " + phrase.Count(len(smaller), "link") + ", one from each of these to the largest component"
	switch {
	case r.radio != nil && r.radio.analyzed.power < r.radio.connecting.power:
		remedy = "raise the power to " + atLeast(r.radio.connecting.power) + " mW"
	case r.radio != nil:
		return // collisions are the cause, and a note has the remedy
	case len(smaller) == 1:
		remedy = "add a link from there to the largest component"
	}
	p.say("To connect the network, %s.", remedy)
}

func nameList(names []string) string {
	list := strings.Join(convert(names[:min(len(names), shownNames)], label), ", ")
	if len(names) > shownNames {
		list += fmt.Sprintf(" and %d more", len(names)-shownNames)
	}
	return list
}

// headingOfLargest starts a section about the largest component.
func (r *result) headingOfLargest(p *page, heading string) {
	if !r.connected() {
		heading += " (largest component)"
	}
	p.heading(heading)
}

func (r *result) sayFiedler(p *page) {
	c := &r.largest
	r.headingOfLargest(p, "Fiedler vector")
	if c.repeated() {
		p.say("λ2 is repeated, so this vector and its cut are one choice of many.")
	}
	// Four digits of the largest entry keep the points aligned and hide rounding noise.
	n := len(c.order)
	decimals := 3 - int(math.Floor(math.Log10(c.fiedler[c.order[n-1]])))
	row := func(k int) []string {
		value := math.Round(c.fiedler[k]*math.Pow10(decimals))/math.Pow10(decimals) + 0 // adding 0 turns −0 into 0
		return []string{label(r.name(k)), fmt.Sprintf("% .*f", decimals, value)}
	}
	if n <= 2*shownEnds+2 {
		p.table(indent, convert(c.order, row))
		return
	}
	gap := [][]string{{"…", fmt.Sprintf(" %d more with --json or --out", n-2*shownEnds)}}
	p.table(indent, slices.Concat(convert(c.order[:shownEnds], row), gap, convert(c.order[n-shownEnds:], row)))
}

func (r *result) sayCut(p *page) {
	c := r.largest.cut
	r.headingOfLargest(p, "Weakest cut")
	p.say("Losing %s of total weight %s splits off %d of the %d nodes: %s", phrase.Count(len(c.crossing), "link"),
		precise(c.weight), len(c.side), len(c.onSide), nameList(convert(c.side, r.name)))
	rows := [][]string{{"link", "weight"}}
	for _, l := range c.crossing[:min(len(c.crossing), shownRows)] {
		rows = append(rows, []string{r.linkLabel(l), precise(l.Weight)})
	}
	if more := len(c.crossing) - shownRows; more > 0 {
		rows = append(rows, []string{"…", fmt.Sprintf("%d more with --json", more)})
	}
	p.table(indent+indent, rows)
	p.say("This is a heuristic: the cut along the Fiedler vector with the least ratio, weight × (1/%d + 1/%d) = %s. "+
		"No cut at all has a ratio below λ2.", len(c.side), len(c.onSide)-len(c.side), short(c.ratio))
}

func (r *result) linkLabel(l graph.Link) string {
	return label(r.name(l.I)) + " – " + label(r.name(l.J))
}

func (r *result) sayImprovements(p *page) {
	c := &r.largest
	r.headingOfLargest(p, "Links to improve")
	if len(c.improvements) == 0 {
		p.say("No single link can raise λ2, since it cannot pass λ3. Several must improve together.")
		return
	}
	change := "Making one of these deliver every packet"
	if c.doubled {
		change = "Doubling one of these, as by a second link beside it,"
	}
	effect, rows := "raises λ2 most", [][]string{{"link", "weight", "new λ2", "gain"}}
	if c.improvements[0].lambda2 == nil {
		effect, rows = "promises most to first order", [][]string{{"link", "weight", "new λ2 at most", "gain at most"}}
	}
	p.say("%s %s:", change, effect)
	for _, m := range c.improvements {
		l, after := c.graph.Links()[m.link], *cmp.Or(m.lambda2, &m.bound)
		rows = append(rows, []string{r.linkLabel(l), precise(l.Weight) + " → " + precise(m.weight), precise(after), gain(c.lambda2, after)})
	}
	p.table(indent+indent, rows)
}

func gain(before, after float64) string {
	if after >= 2*before {
		return "×" + significant(after/before, 3)
	}
	return "+" + significant(100*(after/before-1), 2) + "%"
}

func (r *result) sayPower(p *page) {
	a, s := r.radio, r.radio.settings
	model := fmt.Sprintf("threshold %g mW, path-loss exponent %g", s.Threshold, s.Exponent)
	if s.Rayleigh {
		model += ", Rayleigh fading"
	}
	if s.Shadowing > 0 {
		model += fmt.Sprintf(", shadowing %g dB", s.Shadowing)
	}
	p.heading("Power (" + model + ")")
	rows := [][]string{{"", "power", "radius", "p_c", "λ2"}}
	add := func(what string, l *level) {
		if l != nil {
			rows = append(rows, []string{what, atLeast(l.power) + " mW", atLeast(l.radius) + " m", short(l.p), optional(l.lambda2)})
		}
	}
	if a.analyzed.power == a.connecting.power {
		add("least that connects", &a.analyzed)
	} else {
		add("analyzed", &a.analyzed)
		add("least that connects", &a.connecting)
	}
	add(fmt.Sprintf("least for λ2 ≥ %g", s.Target), a.target)
	add("best for "+phrase.Count(s.Channels, "channel"), a.best)
	if s.Channels == 0 {
		rows = convert(rows, func(row []string) []string { return slices.Delete(row, 3, 4) })
	}
	p.table(indent, rows)
	if a.unreachable() {
		p.say("No power reaches λ2 = %g: %s.", s.Target, r.whyUnreachable())
	}
}
