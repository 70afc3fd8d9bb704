package netfile

import (
	"fmt"
	"strings"
)

// An Error says why a file was refused and what to do about it. Every error
// from Read and ReadFile is an *Error.
type Error struct {
	File   string
	Line   int // from 1; 0 if the cause is not on one line
	Cause  string
	Remedy string

	err    error
	edit   string  // the part of Remedy that changes the file
	offers []offer // the part that changes the settings
}

// Error returns "file:line: cause; remedy".
func (e *Error) Error() string {
	var b strings.Builder
	b.WriteString(e.File)
	if e.Line > 0 {
		fmt.Fprintf(&b, ":%d", e.Line)
	}
	b.WriteString(": " + e.Cause)
	if e.Remedy != "" {
		b.WriteString("; " + e.Remedy)
	}
	return b.String()
}

// Unwrap returns the error of the file system or the reader, if there was one.
func (e *Error) Unwrap() error { return e.err }

func refuse(line int, cause, remedy string) error {
	return &Error{Line: line, Cause: cause, Remedy: remedy}
}
