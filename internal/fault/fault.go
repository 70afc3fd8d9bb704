// Package fault turns a panic in a part, which may be a user's, into an error that
// names the part.
package fault

import (
	"fmt"
	"runtime"
	"strings"
)

// Panic is a panic, and the part in which it arose.
type Panic struct {
	Part  string // as a config chooses it: estimator.method = "spi"
	Value string
	Where string // the functions under way, the innermost first
}

func (p *Panic) Error() string {
	return fmt.Sprintf("%s panicked: %s; mend the code of that part\n%s", p.Part, p.Value, p.Where)
}

// Blame attributes a panic to a part and lets it go on. It must be deferred.
func Blame(part string) {
	if value := recover(); value != nil {
		panic(attribute(value, part))
	}
}

// Catch ends a panic and sets *err. It must be deferred. The part is the one to blame
// if no other has been.
func Catch(err *error, part string) {
	if value := recover(); value != nil {
		*err = attribute(value, part)
	}
}

func attribute(value any, part string) *Panic {
	if p, ok := value.(*Panic); ok {
		return p
	}
	const shown = 5
	var callers [32]uintptr
	var lines []string
	frames := runtime.CallersFrames(callers[:runtime.Callers(3, callers[:])])
	for more := true; more && len(lines) < shown; {
		var f runtime.Frame
		if f, more = frames.Next(); !strings.HasPrefix(f.Function, "runtime.") {
			lines = append(lines, fmt.Sprintf("  in %s at %s:%d", f.Function, f.File, f.Line))
		}
	}
	return &Panic{Part: part, Value: fmt.Sprint(value), Where: strings.Join(lines, "\n")}
}
