package webpage

import (
	"cmp"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fpsolve/cmd/fpsolve/internal/figure"
	"fpsolve/cmd/fpsolve/internal/record"
	"fpsolve/cmd/fpsolve/internal/report"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/cmd/fpsolve/internal/table"
	"fpsolve/internal/check"
)

const (
	mostRows    = 201
	mostColumns = 40
	mostItems   = 12
	// plainDigits is for a number without an error, most of which are rough.
	plainDigits = 4
)

type fact struct{ Name, Value string }

// listing is a table.
type listing struct {
	Title  string
	Header []string
	Rows   [][]string
	Notes  []string
}

func settingsOf(r *stored.Result) (facts []fact) {
	for _, field := range r.Settings {
		facts = append(facts, fact{field.Name, joined(stored.Typed(field.Value))})
	}
	return facts
}

func joined(items []string) string {
	if len(items) > mostItems {
		return fmt.Sprintf("%s, … %s (%d values)", strings.Join(items[:mostItems-1], ", "), items[len(items)-1], len(items))
	}
	return strings.Join(items, ", ")
}

// wordings explain the keys that would mislead as they stand.
var wordings = map[string]string{
	"blowup": "blow-up", "blowup: time": "blow-up time", "blowup: exact": "exact blow-up time",
	"blowup: lower bound": "its lower bound", "blowup: upper bound": "its upper bound",
	"blowup: limit": "blow-up time of the equation", "blowup: radius": "ball of the check blowup_time: radius", "blowup: mass": "mass to reach in it",
	"blowup: pde": "reached by the equation at", "blowup: particles": "reached by the particles at",
	"radius": "radius of the checks central_mass and sink_mass", "blowup: x": "its middle",
	"lump: radius": "a narrow lump, and no condensate, trails the centre within", "lump: mass": "mass of the lump",
	"lump: width": "its root mean square distance from the centre",
}

func resultsOf(r *stored.Result) []fact {
	if r.Command == "compare" { // whose numbers have the swarms' noise
		return factsOf(r.Summary, "", plainDigits)
	}
	return factsOf(r.Summary, "", 7)
}

// factsOf lists the single values of a summary, and those of the objects in it.
func factsOf(o record.Object, prefix string, digits int) (facts []fact) {
	shownElsewhere := strings.Fields("schema version command settings seconds partial failure warnings")
	for _, field := range o {
		name := prefix + strings.ReplaceAll(field.Name, "_", " ")
		if inner, ok := field.Value.(record.Object); prefix == "" && slices.Contains(shownElsewhere, field.Name) || isError(o, field.Name) {
			continue
		} else if ok {
			facts = append(facts, factsOf(inner, name+": ", digits)...)
		} else if field.Name == "blowup" && field.Value == nil {
			facts = append(facts, fact{wordings[name], "none"})
		} else if value := cellOf(o, field.Name, digits); value != "" && value != table.None {
			facts = append(facts, fact{cmp.Or(wordings[name], name), value})
		}
	}
	return facts
}

var numbered = regexp.MustCompile(`^(.*?)(\d*)$`)

// errorKey returns the name under which an object has the error of a value, or "".
func errorKey(o record.Object, name string) string {
	parts := numbered.FindStringSubmatch(strings.ReplaceAll(name, "\n", ""))
	for _, key := range []string{
		name + "_error", name + "_standard_error", parts[1] + "_error" + parts[2], parts[1] + "_standard_error" + parts[2],
		map[string]string{"time": "error", "pde": "solver_error", "particles": "standard_error"}[name],
	} {
		if slices.ContainsFunc(o, func(f record.Field) bool { return f.Name == key }) {
			return key
		}
	}
	return ""
}

func isError(o record.Object, name string) bool {
	return strings.Contains(name, "error") && slices.ContainsFunc(o, func(f record.Field) bool { return errorKey(o, f.Name) == name })
}

// cellOf writes a value with its error. It returns "" for an object, or a list of those.
func cellOf(o record.Object, name string, digits int) string {
	errors := o.Get(errorKey(o, name))
	list, isList := o.Get(name).([]any)
	if !isList {
		return write(name, o.Get(name), errors, digits)
	}
	margins, _ := errors.([]any)
	var items []string
	for i, item := range list {
		if _, isObject := item.(record.Object); isObject {
			return ""
		}
		var margin any
		if i < len(margins) {
			margin = margins[i]
		}
		items = append(items, write(name, item, margin, digits))
	}
	return joined(items)
}

func write(name string, value, err any, digits int) string {
	x, isNumber := value.(float64)
	switch margin := stored.AsNumber(err); {
	case value == nil:
		return table.None
	case !isNumber:
		if _, isObject := value.(record.Object); isObject {
			return ""
		}
		return fmt.Sprint(value)
	case check.IsFinite(margin):
		return table.Measured(x, margin)
	case strings.HasSuffix(name, "_error"):
		return table.Bound(x)
	case name == "t":
		return strconv.FormatFloat(x, 'g', 8, 64)
	case x == math.Trunc(x) && math.Abs(x) < 1e12 || len(table.Exact(x)) <= digits+2:
		return table.Exact(x)
	}
	return table.Digits(x, digits)
}

// tablesOf returns the lists of rows in the summary, and then the series.
func tablesOf(r *stored.Result) (tables []listing) {
	for _, field := range r.Summary {
		rows := stored.List[record.Object](r.Summary, field.Name)
		switch field.Name {
		case "experiments":
			for _, e := range rows {
				t := listingOf(stored.Text(e, "title"), stored.List[record.Object](e, "rows"))
				for _, key := range []string{"columns", "paper", "ours", "assumptions"} {
					for _, text := range stored.List[string](e, key) {
						t.Notes = append(t.Notes, strings.ToUpper(key[:1])+key[1:]+": "+text)
					}
				}
				tables = append(tables, t)
			}
		case "profiles":
		default:
			tables = append(tables, listingOf(field.Name, rows))
		}
	}
	for _, file := range []string{report.SeriesFile, report.ProfilesFile} {
		if r.Command != "steady" && r.Has(file) { // whose one row repeats its facts
			tables = append(tables, listingOfFile(r, file))
		}
	}
	return slices.DeleteFunc(tables, func(t listing) bool { return t.Header == nil })
}

// minorColumns go last, where they may be out of sight.
var minorColumns = strings.Fields("min max U L2 L2_weighted free_energy")

func listingOfFile(r *stored.Result, file string) listing {
	t := r.Table(file, "t")
	indices := make([]int, t.Rows)
	for i := range indices {
		indices[i] = i
	}
	isMinor := func(name string) bool { return slices.Contains(minorColumns, name) }
	names := slices.DeleteFunc(slices.Clone(t.Names[:min(len(t.Names), 10*mostColumns)]), isMinor)
	names = append(names, slices.DeleteFunc(slices.Clone(minorColumns), func(name string) bool { return !t.Has(name) })...)
	var rows []record.Object
	for _, i := range figure.Spread(indices, mostRows) {
		var row record.Object
		for _, name := range names {
			row = append(row, record.Field{Name: name, Value: t.Column(name)[i]})
		}
		rows = append(rows, row)
	}
	l := listingOf(strings.TrimSuffix(file, ".csv"), rows)
	if len(rows) < t.Rows {
		l.Notes = append(l.Notes, fmt.Sprintf("These are %d of the %d rows in %s.", len(rows), t.Rows, file))
	}
	for j, formula := range stored.List[string](r.Settings, "observe") {
		if file == report.SeriesFile {
			l.Notes = append(l.Notes, fmt.Sprintf("observed%d is ∫ φ f for φ = %s.", j+1, formula))
		}
	}
	return l
}

// listingOf leaves out the columns that say nothing: those that are empty or 0 in every row.
func listingOf(title string, all []record.Object) listing {
	rows := figure.Spread(all, mostRows)
	l := listing{Title: title, Rows: make([][]string, len(rows))}
	if len(rows) < len(all) {
		l.Notes = append(l.Notes, fmt.Sprintf("These are %d of the %d rows.", len(rows), len(all)))
	}
	first := slices.IndexFunc(rows, func(row record.Object) bool { return row != nil })
	if first < 0 {
		return l
	}
	for _, field := range rows[first] {
		if isError(rows[first], field.Name) {
			continue
		}
		var cells []string
		for _, row := range rows {
			cells = append(cells, cellOf(row, field.Name, plainDigits))
		}
		if field.Name != "t" && !slices.ContainsFunc(cells, func(cell string) bool { return cell != "" && cell != "0" && cell != table.None }) {
			continue
		}
		if len(l.Header) == mostColumns {
			l.Notes = append(l.Notes, "Further columns are left out.")
			break
		}
		l.Header = append(l.Header, field.Name)
		for i, cell := range cells {
			l.Rows[i] = append(l.Rows[i], cell)
		}
	}
	return l
}
