// Package fault describes bad input: where it is, what is wrong and how to mend it.
package fault

import (
	"fmt"
	"strings"
)

// Error is a mistake in a user's input. Commands exit with code 2 on it.
type Error struct {
	File    string // empty for the command line
	Line    int    // from 1; 0 when the whole file is at fault
	Problem string
	Remedy  string
}

// At returns an Error whose problem is formatted as by fmt.Sprintf.
func At(file string, line int, format string, args ...any) *Error {
	return &Error{File: file, Line: line, Problem: fmt.Sprintf(format, args...)}
}

// Fix sets the remedy and returns e.
func (e *Error) Fix(format string, args ...any) *Error {
	e.Remedy = fmt.Sprintf(format, args...)
	return e
}

func (e *Error) Error() string {
	var b strings.Builder
	switch {
	case e.File != "" && e.Line > 0:
		fmt.Fprintf(&b, "%s:%d: ", e.File, e.Line)
	case e.File != "":
		fmt.Fprintf(&b, "%s: ", e.File)
	}
	b.WriteString(e.Problem)
	if e.Remedy != "" {
		b.WriteString("\n  " + strings.ReplaceAll(e.Remedy, "\n", "\n  "))
	}
	return b.String()
}
