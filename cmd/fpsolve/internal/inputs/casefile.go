package inputs

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"fpsolve/cmd/fpsolve/internal/datafile"
	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/option"
)

// MaxCaseBytes is the size of the largest case file.
const MaxCaseBytes = 1 << 20

// ReadCase reads a case file, or the one in a result folder.
func ReadCase(path string) (*option.Case, error) {
	if info, err := os.Stat(path); err == nil && info.IsDir() {
		path = filepath.Join(path, folder.Case)
	}
	if err := folder.Mend(filepath.Dir(path)); err != nil {
		return nil, err
	}
	raw, err := readAtMost(path, MaxCaseBytes+1)
	if cause, ok := errors.AsType[*fs.PathError](err); ok {
		err = cause.Err
	}
	if err != nil {
		return nil, fmt.Errorf("cannot read the case file %s: %w", option.Quote(path), err)
	}
	if len(raw) > MaxCaseBytes {
		return nil, fmt.Errorf("%s is too large: a case file may have at most 1 MiB", path)
	}
	text, err := datafile.Decode(raw)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	if strings.TrimSpace(text) == "" {
		return nil, fmt.Errorf("the case file %s is empty", path)
	}
	return option.ParseCase(path, []byte(text))
}

func readAtMost(path string, limit int64) ([]byte, error) {
	file, err := os.Open(path)
	if err != nil {
		return nil, err
	}
	defer file.Close()
	return io.ReadAll(io.LimitReader(file, limit))
}
