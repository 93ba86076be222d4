package sweep

import (
	"bufio"
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"

	"fpsolve/cmd/fpsolve/internal/folder"
	"fpsolve/cmd/fpsolve/internal/record"
)

// JournalFile is in a sweep's folder while the sweep runs.
const JournalFile = "journal.jsonl"

// Row is a finished point: its columns by name. The column "point" is its number.
type Row map[string]any

// Rows holds finished points by their number.
type Rows map[int]Row

// line returns the row as a line of a journal. The newline comes first, so that a torn line does not spoil the next.
func (row Row) line() []byte {
	var object record.Object
	for name, value := range row {
		object = append(object, record.Field{Name: name, Value: value})
	}
	return record.AppendJSON([]byte("\n"), object)
}

// WriteJournal writes the rows as the start of a journal.
func (rows Rows) WriteJournal(w io.Writer) error {
	out := bufio.NewWriter(w)
	for _, row := range rows {
		out.Write(row.line())
	}
	return out.Flush()
}

// Journal is a file with one line for each finished point, written as soon as the point is.
// The methods of a nil Journal do nothing.
type Journal struct {
	file    *os.File
	written chan struct{} // wakes the goroutine that syncs
	synced  chan error    // its first failure, or nil after Close
}

// OpenJournal opens the journal in dir, to add to it.
func OpenJournal(dir string) (*Journal, error) {
	file, err := os.OpenFile(filepath.Join(dir, JournalFile), os.O_WRONLY|os.O_APPEND, 0)
	if err != nil {
		return nil, fmt.Errorf("cannot write the sweep's journal: %w", err)
	}
	j := &Journal{file, make(chan struct{}, 1), make(chan error, 1)}
	go j.keepSynced()
	return j, nil
}

// keepSynced syncs in the background, so that quick points share one wait for the disk.
func (j *Journal) keepSynced() {
	var err error
	for range j.written {
		err = cmp.Or(err, j.file.Sync())
	}
	j.synced <- err
}

// Add appends a row.
func (j *Journal) Add(row Row) error {
	if j == nil {
		return nil
	}
	if _, err := j.file.Write(row.line()); err != nil {
		return fmt.Errorf("cannot write the sweep's journal: %w", err)
	}
	select {
	case j.written <- struct{}{}:
	default: // a sync is due already
	}
	return nil
}

// Close waits until every row is on the disk, and closes the file.
func (j *Journal) Close() error {
	if j == nil {
		return nil
	}
	close(j.written)
	if err := cmp.Or(<-j.synced, j.file.Close()); err != nil {
		return fmt.Errorf("cannot write the sweep's journal: %w", err)
	}
	return nil
}

// Load adds the finished points in a sweep's folder: those of its summary and those of its journal.
// It returns the version of fpsolve that wrote the summary, if there is one.
func (rows Rows) Load(dir string) (version string, err error) {
	var summary struct {
		Version string `json:"version"`
		Rows    []Row  `json:"rows"`
	}
	path := filepath.Join(dir, folder.Summary)
	text, err := os.ReadFile(path)
	if err == nil {
		err = decode(text, &summary)
	}
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read %s: %w", path, err)
	}
	for _, row := range summary.Rows {
		rows.add(row)
	}
	text, err = os.ReadFile(filepath.Join(dir, JournalFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", fmt.Errorf("cannot read the sweep's journal: %w", err)
	}
	for line := range bytes.Lines(text) {
		var row Row
		if decode(line, &row) == nil { // the point of a torn line is simply run again
			rows.add(row)
		}
	}
	return summary.Version, nil
}

func decode(text []byte, into any) error {
	decoder := json.NewDecoder(bytes.NewReader(text))
	decoder.UseNumber()
	return decoder.Decode(into)
}

// add takes a decoded row. Its numbers become float64, except whole ones that would lose digits, such as a seed.
func (rows Rows) add(row Row) {
	for name, value := range row {
		if number, ok := value.(json.Number); ok {
			row[name], _ = number.Float64() // the decoder has checked its form
			if whole, err := strconv.Atoi(string(number)); err == nil && whole >= 1e15 {
				row[name] = whole
			}
		}
	}
	if point, ok := row["point"].(float64); ok {
		rows[int(point)] = row
	}
}

// The status of a sweep's point.
const (
	StatusOK          = "ok"
	StatusUnconverged = "unconverged"
	StatusInvalid     = "invalid"
	StatusFailed      = "failed"
)
