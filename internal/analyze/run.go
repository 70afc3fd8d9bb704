package analyze

import (
	"context"
	"fmt"
	"io"

	"github.com/fiedler/fiedler/internal/netfile"
	"github.com/fiedler/fiedler/internal/trace"
)

// A Request is one call of the command.
type Request struct {
	Path    string // "-" for standard input
	Options netfile.Options
	Radio   Radio
	Step    float64  // the length of a step of a recording; 0 for a network that does not change
	Dates   string   // one of trace.DateOrders; "" detects
	JSON    bool     // in place of the summary
	Out     string   // the folder for the pictures and the CSV; "" for none
	Formats []string // of the pictures
	DPI     int      // 0 for the default

	Stdin          io.Reader
	Stdout, Stderr io.Writer
}

// An InputError is a fault in the file or the settings.
type InputError struct{ err error }

// Error is safe for a terminal, although it may quote the file.
func (e *InputError) Error() string { return printable(e.err.Error()) }

func (e *InputError) Unwrap() error { return e.err }

func refuse(format string, a ...any) error { return &InputError{fmt.Errorf(format, a...)} }

// Run reads the network, prints the answers and writes the files.
func Run(ctx context.Context, q Request) error {
	if err := q.check(); err != nil {
		return err
	}
	answer, err := q.read()
	if err != nil {
		return &InputError{err}
	}
	if q.Out != "" {
		if err := q.prepareOut(); err != nil {
			return err
		}
	}
	r, err := answer(ctx)
	if err != nil {
		return fmt.Errorf("%s: %w", printable(q.source()), err)
	}
	if q.JSON {
		err = r.writeJSON(q.Stdout)
	} else {
		err = r.writeText(q.Stdout, q.source())
	}
	q.warn(r.warnings)
	if err == nil && q.Out != "" {
		err = q.save(ctx, r)
	}
	if err == nil && r.radio != nil {
		err = r.radio.failure
	}
	return err
}

func (q Request) source() string {
	if q.Path == "-" {
		return "standard input"
	}
	return q.Path
}

func (q Request) check() error {
	switch {
	case q.Step == 0 && q.Dates != "":
		return refuse("--dates is for the times of a recording; add --step, or leave it out")
	case q.Step > 0 && (q.Radio.Target > 0 || q.Radio.Channels > 0):
		return refuse("--target and --channels are for nodes that stand still; leave them out, or analyze the positions of one time without --step")
	}
	return q.Radio.check()
}

// read returns the analysis of the file, ready to run.
func (q Request) read() (func(context.Context) (*result, error), error) {
	if q.Radio.given() {
		q.Options.Expect = netfile.Positions
	}
	if q.Step > 0 {
		recording, err := readFrom(q, trace.Options{Options: q.Options, Step: q.Step, Dates: q.Dates}, trace.Read, trace.ReadFile)
		return func(ctx context.Context) (*result, error) { return analyzeRecording(ctx, recording, q.Radio) }, err
	}
	file, err := readFrom(q, q.Options, netfile.Read, netfile.ReadFile)
	return func(ctx context.Context) (*result, error) { return analyze(ctx, file, q.Radio) }, err
}

func readFrom[O, T any](q Request, o O, stream func(io.Reader, string, O) (T, error), file func(string, O) (T, error)) (T, error) {
	if q.Path == "-" {
		return stream(q.Stdin, q.source(), o)
	}
	return file(q.Path, o)
}

func (q Request) warn(warnings []string) {
	for _, warning := range warnings {
		fmt.Fprintf(q.Stderr, "warning: %s: %s\n", printable(q.source()), printable(warning))
	}
}
