// Package webpage shows a stored result on one HTML page, which loads nothing else.
package webpage

import (
	"bytes"
	"cmp"
	"crypto/sha256"
	_ "embed"
	"encoding/base64"
	"html/template"
	"strings"

	"fpsolve/cmd/fpsolve/internal/gallery"
	"fpsolve/cmd/fpsolve/internal/stored"
	"fpsolve/cmd/fpsolve/internal/table"
)

// File is the page's name in a result folder.
const File = "result.html"

var (
	//go:embed page.html
	markup string
	//go:embed page.css
	style string
	//go:embed slider.js
	script string
)

// page is what the template shows.
type page struct {
	Command, Version string
	Equation         []string
	Notices          []string
	Settings, Facts  []fact
	Tables           []listing
	Film             *film
	Pictures         []picture

	Style      template.CSS
	Script     template.JS
	ScriptHash string // lets that script run, and no other
}

type picture struct {
	Caption string
	Source  template.URL
	Panels  int // side by side
}

// Of returns the page of a result.
func Of(r *stored.Result, g *gallery.Gallery) ([]byte, error) {
	code := strings.ReplaceAll(script, "\r", "") // as a browser hashes it
	hash := sha256.Sum256([]byte(code))
	p := page{
		Command: r.Command, Version: stored.Text(r.Summary, "version"), Equation: equationOf(r), Notices: noticesOf(r),
		Settings: settingsOf(r), Facts: resultsOf(r), Tables: tablesOf(r), Film: filmOf(g.Film),
		Style: template.CSS(style), Script: template.JS(code), ScriptHash: base64.StdEncoding.EncodeToString(hash[:]),
	}
	for _, f := range g.Figures {
		svg, err := f.Draw("svg")
		if err != nil {
			return nil, err
		}
		source := template.URL("data:image/svg+xml;base64," + base64.StdEncoding.EncodeToString(svg))
		p.Pictures = append(p.Pictures, picture{f.Caption, source, f.Columns()})
	}
	var text bytes.Buffer
	err := template.Must(template.New(File).Parse(markup)).Execute(&text, p)
	return text.Bytes(), cmp.Or(r.Err(), err)
}

func noticesOf(r *stored.Result) (notices []string) {
	if r.Summary.Get("partial") == true {
		notices = append(notices, "This result is partial: the run did not come to its end.")
	}
	if failure := stored.Text(r.Summary, "failure"); failure != "" {
		notices = append(notices, "Error: "+table.Plain(failure))
	}
	for _, warning := range stored.List[string](r.Summary, "warnings") {
		notices = append(notices, "Warning: "+table.Plain(warning))
	}
	return notices
}
