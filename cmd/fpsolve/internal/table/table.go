// Package table prints results for people: aligned tables, with only the digits that an error supports.
package table

import (
	"bytes"
	"fmt"
	"strings"
	"unicode"

	"github.com/olekukonko/tablewriter"
	"github.com/olekukonko/tablewriter/renderer"
	"github.com/olekukonko/tablewriter/tw"
)

// Page collects the text of one report.
type Page struct {
	bytes.Buffer
	Colour bool // use a terminal's escape codes
	Full   bool // leave out no row and no column
}

// Styles of text on a terminal.
const (
	Bold   = "1"
	Red    = "31"
	Green  = "32"
	Yellow = "33"
)

// Paint returns the text in a style, if colour is on.
func Paint(colour bool, style, text string) string {
	if !colour {
		return text
	}
	return "\x1b[" + style + "m" + text + "\x1b[0m"
}

// Plain replaces the control characters of a user's text, so that it keeps to one line and cannot steer a terminal.
func Plain(text string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text)
}

// Title adds a heading.
func (p *Page) Title(format string, args ...any) {
	fmt.Fprintln(p, Paint(p.Colour, Bold, Plain(fmt.Sprintf(format, args...))))
}

// Line adds a line of text.
func (p *Page) Line(format string, args ...any) { fmt.Fprintf(p, format+"\n", args...) }

// Facts adds a table of names and values.
func (p *Page) Facts(rows [][]string) { p.render(nil, rows, tw.AlignLeft) }

// Table adds a table of columns.
func (p *Page) Table(header []string, rows [][]string) { p.render(header, rows, tw.AlignRight) }

func (p *Page) render(header []string, rows [][]string, align tw.Align) {
	t := tablewriter.NewTable(p,
		tablewriter.WithRenderer(renderer.NewBlueprint(tw.Rendition{Symbols: tw.NewSymbols(tw.StyleLight)})),
		tablewriter.WithHeaderAutoFormat(tw.Off), tablewriter.WithHeaderAlignment(align), tablewriter.WithRowAlignment(align))
	if header != nil {
		t.Header(header)
	}
	// Both calls only fail for other kinds of rows, or with a writer that can fail.
	_ = t.Bulk(rows)
	_ = t.Render()
}

// Thin returns at most about limit of the rows, evenly spaced, with the first and the last. A full page keeps all.
func Thin[Row any](p *Page, rows []Row, limit int) []Row {
	if p.Full || len(rows) <= limit {
		return rows
	}
	stride := (len(rows) + limit - 3) / (limit - 1)
	var kept []Row
	for i := 0; i < len(rows)-1; i += stride {
		kept = append(kept, rows[i])
	}
	return append(kept, rows[len(rows)-1])
}
