package analyze

import (
	"context"
	"fmt"
	"io"

	"github.com/fiedler/fiedler/internal/netfile"
)

// A Request is one call of the command.
type Request struct {
	Path    string // "-" for standard input
	Options netfile.Options
	Radio   Radio
	JSON    bool   // in place of the summary
	Out     string // the folder for the pictures and the CSV; "" for none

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
	file, err := q.read()
	if err != nil {
		return err
	}
	if q.Out != "" {
		if err := q.prepareOut(); err != nil {
			return err
		}
	}
	r, err := analyze(ctx, file, q.Radio)
	if err != nil {
		return fmt.Errorf("%s: %w", printable(q.source()), err)
	}
	if q.JSON {
		err = r.writeJSON(q.Stdout)
	} else {
		err = r.writeText(q.Stdout, q.source())
	}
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

func (q Request) read() (file *netfile.Network, err error) {
	if err := q.Radio.check(); err != nil {
		return nil, err
	}
	if q.Radio.given() {
		q.Options.Expect = netfile.Positions
	}
	if q.Path == "-" {
		file, err = netfile.Read(q.Stdin, q.source(), q.Options)
	} else {
		file, err = netfile.ReadFile(q.Path, q.Options)
	}
	if err != nil {
		return nil, &InputError{err}
	}
	return file, nil
}
