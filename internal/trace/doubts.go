package trace

import (
	"cmp"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/phrase"
)

// isDirected decides as for a static file, with each step as one such file.
func (l *log) isDirected(pairs func(func([2]int32, []sample) bool)) bool {
	in, why := l.in, ""
	switch {
	case in.Directed == "no":
	case in.Directed == "yes":
		why = "of " + in.Spell("directed", "yes")
	case l.meaning == held:
		why = "it is a K7 trace"
	case l.meaning == instants:
		why = l.compareDirections(pairs)
	}
	if why == "" {
		if in.Combine != "" {
			in.Notef("%s has no effect, because the recording is undirected; %s changes that", in.Spell("combine", in.Combine), in.Spell("directed", "yes"))
		}
		return false
	}
	name := cmp.Or(in.Combine, "mean")
	in.Notef("the recording is directed, because %s; in each step a link is the %s of its two directions (%s), and a missing one counts as 0",
		why, name, in.Spell("combine", name))
	return true
}

// compareDirections returns why the rows must be directed, or else "". It warns
// if they look like receptions, whose values cannot show that.
func (l *log) compareDirections(pairs func(func([2]int32, []sample) bool)) string {
	bothWays := false
	for _, samples := range pairs {
		for k := 1; k < len(samples) && !bothWays; k++ {
			bothWays = samples[k].down != samples[k-1].down && (l.saysDirection || samples[k].time == samples[k-1].time)
		}
		for group := range byStep(samples) {
			var up, down mean
			for _, s := range group {
				if s.down {
					down.add(s.value)
				} else {
					up.add(s.value)
				}
			}
			if up.count > 0 && down.count > 0 && netfile.Differ(up.value, down.value) {
				return "the two directions of a link differ within a step"
			}
		}
	}
	if bothWays {
		l.in.Warnf("some links have rows both ways, but each row was read as a link in both directions; give %s if a row is one direction, as a reception is, or else %s",
			l.in.Spell("directed", "yes"), l.in.Spell("directed", "no"))
	}
	return ""
}

// checkStep warns of steps that are shorter than the interval of the log, so
// that some are empty only because nobody was recording.
func (l *log) checkStep(r *Recording) {
	if l.meaning != instants {
		return
	}
	hasRows := make([]bool, r.Steps)
	for _, w := range l.rows {
		hasRows[r.timeline.stepOf(w.time)] = true
	}
	empty, last, closest := 0, -1, r.Steps
	for step, has := range hasRows {
		switch {
		case !has:
			empty++
		case last >= 0:
			closest = min(closest, step-last)
			fallthrough
		default:
			last = step
		}
	}
	if closest > 1 && closest < r.Steps {
		l.in.Warnf("%d of the %d steps have no rows, and so no links, because rows are at least %d steps apart; if that is how often the network was sampled, give %s",
			empty, r.Steps, closest, l.in.spellStep(float64(closest)*r.Step))
	} else if empty > 0 {
		l.in.Notef("no rows fall in %s, so there are no links in those", phrase.Count(empty, "step"))
	}
}

func (l *log) report(r *Recording) {
	in := l.in
	if l.loops > 0 {
		in.Notef("dropped %s", phrase.Count(l.loops, "self-loop"))
	}
	if l.unmatched > 0 {
		in.Warnf("ignored %s of a contact that had not begun; add an up row at the start for a contact that was already on", phrase.Count(l.unmatched, "end"))
	}
	if l.overlapping > 0 {
		in.Warnf("found %s with overlapping contacts of which one never ends, and kept those on to the last step; remove up rows that are repeats", phrase.Count(l.overlapping, "link"))
	}
	if l.unended > 0 {
		in.Notef("kept %s without an end on to the last step", phrase.Count(l.unended, "contact"))
	}
	if r.MaxValue > 1 && in.Values == "" {
		in.Warnf("values reach %.6g, so they were read as weights (larger is stronger), not probabilities; give %s if that is right, or else %s or %s",
			r.MaxValue, in.Spell("values", "weight"), in.Spell("values", "percent"), in.Spell("values", "none"))
	}
}
