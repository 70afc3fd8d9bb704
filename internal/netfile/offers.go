package netfile

import (
	"cmp"
	"errors"
	"slices"
	"strings"
)

// An offer is a reading of a file that the user can ask for.
type offer struct {
	choices []choice
	meaning string // follows the settings: "to count each link as 1"
}

type choice struct{ setting, value string }

func with(setting, value, meaning string) offer { return offer{[]choice{{setting, value}}, meaning} }

var unweighted = with("values", "none", "to count each link as 1")

// ask refuses a file that other settings may read. edit, if not empty, says how
// to change the file instead.
func (in *input) ask(line int, cause, edit string, offers ...offer) error {
	e := &Error{Line: line, Cause: cause, edit: edit, offers: offers}
	e.Remedy = in.remedy(e)
	return e
}

func (in *input) remedy(e *Error) string {
	var ways []string
	for _, o := range e.offers {
		var words []string
		for _, c := range o.choices {
			words = append(words, in.spell(c.setting, c.value))
		}
		ways = append(ways, strings.TrimSpace(strings.Join(words, " ")+" "+o.meaning))
	}
	or := " or "
	if slices.ContainsFunc(e.offers, func(o offer) bool { return o.meaning != "" }) {
		or = ", or "
	}
	switch {
	case len(ways) == 0:
		return cmp.Or(e.edit, exportEdges)
	case e.edit == "":
		return "give " + strings.Join(ways, or)
	}
	return e.edit + ", or give " + strings.Join(ways, or)
}

// fork returns the input before any format has read it, with other settings.
func (in *input) fork(choices []choice) *input {
	f := &input{Options: in.Options, limits: in.limits, text: in.text, book: in.book}
	for _, c := range choices {
		*f.field(c.setting) = c.value
	}
	return f
}

// maxTrials is how often a refused file is read again to test the offers.
const maxTrials = 16

// vet leaves in a refusal only the offers under which the whole file is read.
func (in *input) vet(err error) error {
	trials := maxTrials
	if e, ok := errors.AsType[*Error](err); ok {
		return in.survivors(e, &trials)
	}
	return err
}

// survivors tries each offer of e. One that meets a further question is joined
// with the answers to that. If none survives, the fault that they met is
// returned, unless e can say how to mend the file.
func (in *input) survivors(e *Error, trials *int) *Error {
	if len(e.offers) == 0 {
		return e
	}
	var kept []offer
	var fault *Error
	for _, o := range e.offers {
		if *trials--; *trials < 0 {
			break
		}
		trial := in.fork(o.choices)
		p, err := trial.parse()
		if next, refused := errors.AsType[*Error](err); refused {
			next = trial.survivors(next, trials)
			for _, further := range next.offers {
				kept = append(kept, o.then(further))
			}
			fault = cmp.Or(fault, next)
		} else if err == nil && !p.implausible {
			kept = append(kept, o)
		}
	}
	if len(kept) == 0 && e.edit == "" && fault != nil {
		return fault
	}
	e.offers = kept
	e.Remedy = in.remedy(e)
	return e
}

func (o offer) then(next offer) offer {
	choices := slices.DeleteFunc(slices.Clone(o.choices), func(c choice) bool {
		return slices.ContainsFunc(next.choices, func(later choice) bool { return later.setting == c.setting })
	})
	return offer{append(choices, next.choices...), strings.TrimSpace(o.meaning + " " + next.meaning)}
}
