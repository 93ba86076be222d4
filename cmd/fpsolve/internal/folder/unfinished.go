package folder

import (
	"encoding/json"
	"os"
	"path/filepath"
)

// partialDir is the subfolder that takes an unfinished result while a finished one has the folder itself.
const partialDir = "partial"

// ForUnfinished returns where an unfinished result for dir goes: dir itself, unless that would cost a finished one.
func ForUnfinished(dir string) string {
	if holdsFinished(dir) {
		return filepath.Join(dir, partialDir)
	}
	return dir
}

// DropUnfinished removes the unfinished result that a finished one in dir has made needless.
func DropUnfinished(dir string) error {
	partial := filepath.Join(dir, partialDir)
	if listed(partial) == nil || holdsFinished(partial) && !hasFailed(partial) {
		return nil
	}
	if err := remove(partial, append(owned(partial), Case)); err != nil {
		return err
	}
	_ = os.Remove(partial) // fails, as it should, if the user has put anything there
	return nil
}

// holdsFinished reports whether dir has the summary of a run that was not interrupted.
func holdsFinished(dir string) bool { return summaryValue(dir, "partial") == false }

func hasFailed(dir string) bool { return summaryValue(dir, "failure") != nil }

// summaryValue returns one of the first values in the summary, without reading the series behind them; or nil.
func summaryValue(dir, key string) any {
	file, err := os.Open(filepath.Join(dir, Summary))
	if err != nil {
		return nil
	}
	defer file.Close()
	decoder := json.NewDecoder(file)
	if opening, _ := decoder.Token(); opening != json.Delim('{') {
		return nil
	}
	for decoder.More() {
		var value any
		name, err := decoder.Token()
		if err != nil || decoder.Decode(&value) != nil {
			return nil
		}
		if name == key {
			return value
		}
	}
	return nil
}
