package sweep

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
)

// Row is a finished point: its columns by name, as JSON holds them.
type Row map[string]any

// Rows holds finished points by their number, which is also each row's column "point".
type Rows map[int]Row

// add takes a row that names a point.
func (rows Rows) add(row Row) {
	if point, ok := row["point"].(float64); ok {
		rows[int(point)] = row
	}
}

// Journal is a file with one line for each finished point, written as soon as the point is.
type Journal struct{ file *os.File }

// OpenJournal opens a journal to add to it.
func OpenJournal(path string) (*Journal, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, fmt.Errorf("cannot write the sweep's journal: %w", err)
	}
	return &Journal{file}, nil
}

// Add appends a row. On a nil Journal it does nothing.
func (j *Journal) Add(row Row) error {
	if j == nil {
		return nil
	}
	var object record.Object
	for name, value := range row {
		object = append(object, record.Field{Name: name, Value: value})
	}
	// The newline comes first, so that a line torn by a kill does not spoil the next.
	if _, err := j.file.Write(record.AppendJSON([]byte("\n"), object)); err != nil {
		return fmt.Errorf("cannot write the sweep's journal: %w", err)
	}
	return nil
}

// Close closes the file.
func (j *Journal) Close() error { return j.file.Close() }

// Load adds the finished points in a sweep's folder: those of its summary and those of the named journal.
// It returns the version of fpsolve that wrote the summary, if there is one.
func (rows Rows) Load(dir, journal string) (version string, err error) {
	var summary struct {
		Version string `json:"version"`
		Rows    []Row  `json:"rows"`
	}
	path := filepath.Join(dir, folder.Summary)
	text, err := os.ReadFile(path)
	if err == nil {
		err = json.Unmarshal(text, &summary)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	for _, row := range summary.Rows {
		rows.add(row)
	}
	text, err = os.ReadFile(filepath.Join(dir, journal))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read the sweep's journal: %w", err)
	}
	for line := range bytes.Lines(text) {
		var row Row
		if json.Unmarshal(line, &row) == nil { // the point of a torn line is simply run again
			rows.add(row)
		}
	}
	return summary.Version, nil
}
