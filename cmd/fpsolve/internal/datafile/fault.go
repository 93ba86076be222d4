package datafile

import (
	"errors"
	"fmt"
	"strconv"
)

// fault is an error or a warning about one line of a file.
type fault struct {
	line  int
	cause string
}

func (f *fault) Error() string { return fmt.Sprintf("line %d: %s", f.line, f.cause) }

func faultf(line int, format string, args ...any) error {
	return &fault{line, fmt.Sprintf(format, args...)}
}

// inFile puts "path:line: " or "path: " before an error.
func inFile(path string, err error) error {
	if f, ok := errors.AsType[*fault](err); ok {
		return fmt.Errorf("%s:%d: %s", path, f.line, f.cause)
	}
	return fmt.Errorf("%s: %w", path, err)
}

// quote shows a piece of the file in a one-line message.
func quote(text string) string {
	if short := fmt.Sprintf("%.50s", text); short != text {
		text = short + "…"
	}
	return strconv.Quote(text)
}
