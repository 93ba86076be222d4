package datafile

import (
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/japanese"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

var cleanX, cleanF = []float64{-1.5, 0, 0.25, 2}, []float64{0.5, 1250.75, 2, 0}

// spellings all hold cleanX and cleanF.
var spellings = map[string]string{
	"clean":             "x,f\n-1.5,0.5\n0,1250.75\n0.25,2\n2,0\n",
	"no header":         "-1.5,0.5\n0,1250.75\n0.25,2\n2,0",
	"numpy":             "# x f\n-1.5e+00 5.0e-01\n0.0e+00 1.25075e+03\n2.5e-01 2.0e+00\n2.0e+00 0.0e+00\n",
	"numpy, f first":    "# columns: f x\n0.5 -1.5\n1250.75 0\n2 0.25\n0 2\n",
	"numpy, in rows":    "-1.5 0 0.25 2\n0.5 1250.75 2 0\n",
	"numpy, printed":    "[[-1.5   0.5 ]\n [ 0.  1250.75]\n [ 0.25  2.  ]\n [ 2.    0.  ]]\n",
	"labelled rows":     "f,0.5,1250.75,2,0\nx,-1.5,0,0.25,2\n",
	"pandas":            ",x,f\n0,-1.5,0.5\n1,0,1250.75\n2,0.25,2\n3,2,0\n",
	"pandas, sorted":    ",a,b\n7,2,0\n1,0,1250.75\n4,-1.5,0.5\n2,0.25,2\n",
	"pandas, unnamed":   ",0,1\n0,-1.5,0.5\n1,0,1250.75\n2,0.25,2\n3,2,0\n",
	"pandas, no index":  "0,1\n-1.5,0.5\n0,1250.75\n0.25,2\n2,0\n",
	"matlab":            "% saved 2 3\n  -1.5   0.5\n   0   1250.75\n  .25\t\t2 % peak\n  2  0\n",
	"matlab, literal":   "[-1.5 0.5;\n0 1250.75;\n0.25 2;\n2 0];\n",
	"octave":            "# name: A\n# rows: 4\n# columns: 2\n -1.5 0.5\n 0 1250.75\n 0.25 2\n 2 0\n\n\n",
	"fortran":           " -0.15D+01 0.5d0\n 0.0D0 0.125075D+04\n +0.25 2.\n 2 0\n",
	"write.csv":         "\"\",\"x\",\"y\"\n\"1\",-1.5,0.5\n\"2\",0,1250.75\n\"3\",0.25,2\n\"4\",2,0\n",
	"write.csv2":        "\"\";\"x\";\"f\"\n\"1\";-1,5;0,5\n\"2\";0;1250,75\n\"3\";0,25;2\n\"4\";2;0\n",
	"write.table":       "\"V1\" \"V2\"\n\"3\" 0.25 2\n\"1\" -1.5 0.5\n\"2\" 0 1250.75\n\"4\" 2 0\n",
	"row names":         "name,a,b\n\"p, 1\",-1.5,0.5\np2,0,1250.75\np3,0.25,2\np4,2,0\n",
	"row numbers":       "1 -1.5 0.5\n2 0 1250.75\n3 0.25 2\n4 2 0\n",
	"german excel":      "sep=;\r\nMessung 3, Tag 12;;\r\n;;\r\nOrt;Dichte;\r\n-1,5;0,5;\r\n0;1.250,75;\r\n;;\r\n0,25;2;\r\n2;0;\r\n",
	"french tabs":       "position x\tdensité f\n−1,5\t0,5\n0\t1\u202f250,75\n0,25\t2\n2\t0\n",
	"spaces and commas": "-1,5 0,5\n0 1250,75\n0,25 2\n2 0\n",
	"quoted commas":     "x,f\n\"-1,5\",\"0,5\"\n0,\"1250,75\"\n\"0,25\",2\n2,0\n",
	"thousands":         "x,f\n-1.5,0.5\n0,\"1,250.75\"\n0.25,2\n2,0\n",
	"full width":        "－１．５,０．５\n0,1250.75\n0.25,2\n2,0\n",
	"kept as text":      "x,f\n'-1.5,=\"0.5\"\n0, 1250.75\n 0.25 ,2\n2,0\n",
	"title and units":   "Run 3 of 10\n\nf x\n1/m m\n0.5 -1.5\n1250.75 0\n2 0.25\n0 2\n",
	"title like names":  "density data\n-1.5 0.5\n0 1250.75\n0.25 2\n2 0\n",
	"metadata":          "mass,12\n2024\nx (m),f(x)\n-1.5,0.5\n0,1250.75\n0.25,2\n2,0\nEnd of data\n",
	"margin and notes":  ",x,f,note\n,-1.5,0.5\n,0,1250.75,peak\n,0.25,2\n,2,0,\n",
	"more columns":      "error,Density,X\n1,0.5,-1.5\nNA,1250.75,0\n,2,0.25\n1,0,2\n",
	"several times":     "t,x,f\n0,0,1\n0,1,1\n1,-1.5,0.5\n1,0,1250.75\n1,0.25,2\n1,2,0\n",
	"unsorted, twice":   "2,0\r0,1250.75\r-1.5,0.5\r0.25,2\r2,0\r",
}

func parseBytes(raw []byte) (*profile, error) {
	text, err := Decode(raw)
	if err != nil {
		return nil, err
	}
	return parseProfile(text)
}

func expectClean(t *testing.T, name string, raw []byte) {
	t.Helper()
	if p, err := parseBytes(raw); err != nil {
		t.Errorf("%s: %v", name, err)
	} else if !slices.Equal(p.x, cleanX) || !slices.Equal(p.f, cleanF) {
		t.Errorf("%s: x = %v, f = %v", name, p.x, p.f)
	}
}

func TestSpellingsGiveTheCleanResult(t *testing.T) {
	for name, text := range spellings {
		expectClean(t, name, []byte(text))
	}
}

func TestEncodingsGiveTheCleanResult(t *testing.T) {
	for name, e := range map[string]encoding.Encoding{
		"UTF-8 with mark": unicode.UTF8BOM,
		"UTF-16LE":        unicode.UTF16(unicode.LittleEndian, unicode.UseBOM),
		"UTF-16BE":        unicode.UTF16(unicode.BigEndian, unicode.UseBOM),
		"bare UTF-16LE":   unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		"bare UTF-16BE":   unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		"UTF-32LE":        utf32.UTF32(utf32.LittleEndian, utf32.UseBOM),
		"bare UTF-32BE":   utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
		"Windows-1252":    charmap.Windows1252,
		"Mac Roman":       charmap.Macintosh,
		"Shift JIS":       japanese.ShiftJIS,
	} {
		for _, header := range []string{"", "Größe,密度 ±\n"} {
			raw, err := encoding.ReplaceUnsupported(e.NewEncoder()).String(header + spellings["no header"])
			if err != nil {
				t.Fatal(err)
			}
			expectClean(t, name, []byte(raw))
		}
	}
}

// refusals gives the start of the message for each text.
var refusals = map[string]string{
	"":                                 "it has no data",
	"\x93NUMPY\x01":                    "not a text file: it is a NumPy",
	"x,f\n0,1\n1,\x002\n":              "not a text file: line 3",
	"f\n0.5\n0.7\n":                    "line 1: there is a column \"f\" but none of positions",
	"x,f\nn/a,1\n1,1\n2,1\n":           "line 2: \"n/a\" in column 1",
	"(0.5),1\n1,1\n2,1\n":              "line 1: \"(0.5)\" in column 1",
	"x,f\n0,1\n":                       "line 2: this is the only point",
	"x,f\n0,1\n1,-2\n":                 "line 3: f is -2",
	"x,f\n0,NaN\n1,1\n2,1\n":           "line 2: \"NaN\" in column 2",
	"x,f\n0,\n1,1\n2,1\n":              "line 2: column 2 of \"0,\" has no value",
	"x,f\n,1\n1,1\n2,1\n":              "line 2: column 1",
	"x,f\n0.O,1\n1,1\n2,1\n":           "line 2: \"0.O\" in column 1",
	"x,f\n0,1\n#N/A,1\n2,1\n":          "line 3: \"#N/A\"",
	"x,f\n0,1\n1,1e999\n2,1\n":         "line 3: \"1e999\"",
	"x,f\n0,1\nx,f\n2,1\n":             "line 3: \"x\"",
	"x,f\n0,1\n2,1\nTotal,2\n":         "line 4: \"Total\"",
	"x,f\n0,1\n1,1,5\n2,1\n":           "line 3: \"1,1,5\" has 3 values",
	"0 1\n1 1\n2":                      "line 3: \"2\" has 1 values",
	"x,f\n0,1\n1,1\n0,2\n":             "line 4: x = 0 has f = 2 here and f = 1 on line 2",
	"x,f\n0,5,1,5\n1,5,2,5\n2,5,1,5\n": "line 2: the rows have 4 numbers each",
	"x,f\n0,1,5\n1,2,5\n2,3,5\n":       "line 2: the rows have 3 numbers each; keep two columns, or name them x and f in a header; with decimal commas",
	"0.1 1 2\n0.2 3 4\n0.3 5 6\n":      "line 1: the rows have 3 numbers each",
	"x,f,rho\n0,1,2\n1,1,2\n":          "line 1: more than one column",
	"1\t1,500\n2\t2,250\n":             "line 1: the comma in \"1,500\" may be",
	"0,5;1\n0.75;1\n":                  "line 2: \"0,5\" on line 1 has a decimal comma",
	"1 0\n3 1\n2 2\n1.5 3\n":           "line 1: the second column is an even grid",
	"1.0e+03 *\n0 1\n1 2\n":            "line 1:",
	"x\n0.5\n0.7\n":                    "line 2: 2 values are too few for samples",
	",f\n0,1.5\n1,2.5\n":               "line 1: there is a column \"f\"",
	"x\nabout 1\n2\n3\n":               "line 2: \"about 1\" is not a number",
	"1\n2\n3\n4\n5\n6\n7\n8\n9\n10\n":  "line 1: the only column is an even grid",
	"t,x\n0,0.5\n0.1,0.7\n":            "line 1: there are times and positions",
	"\"(0, 1]\",5\n\"(1, 2]\",7\n":     "line 1: \"(0, 1]\" is no number",
	"x,f\n0,1\n1,1\n2,\n":              "line 4: column 2",
	"x,f\n0,1\n1,1\n1,3\n1,2\n":        "line 4: x = 1 has f = 3",
	"left,f\n0,1\n1,1\n3,1\n":          "line 2: one edge of each bin",
	"-1 0.5 3\n0.5 1 4\n1 2 1\n":       "line 1: the bins differ in width",
	"x_left,x_right,f\n0,1,1\n2,3,1\n": "line 3: this cell starts at 2",

	"t,x_left,x_right,f\n0,0,1,1\n0,1,2,1\n1,0,1,1\n":       "line 4: the last state ends at x = 1",
	"t,coordinate,x_left,x_right,f\n0,1,0,1,1\n0,2,0,1,1\n": "line 1: these are the marginals",
}

func TestRefusalsNameLineAndCause(t *testing.T) {
	for text, want := range refusals {
		if p, err := parseBytes([]byte(text)); err == nil || !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q: got %v, %v; want %s", text, p, err, want)
		}
	}
}

func TestGuessesAreAnnounced(t *testing.T) {
	guesses := []string{"pandas, no index", "row numbers", "metadata", "several times"}
	for name, text := range spellings {
		if p, err := parseBytes([]byte(text)); err == nil && (len(p.warnings) > 0) != slices.Contains(guesses, name) {
			t.Errorf("%s: warnings %v", name, p.warnings)
		}
	}
	if p, err := parseProfile("abc,1\n1,1\n2,1\n"); err != nil || len(p.warnings) != 1 {
		t.Errorf("a word for the first x: %v, %v", p, err)
	}
}

// folderWith writes files, given as name and content in turn, and returns their folder.
func folderWith(t *testing.T, files ...string) string {
	dir := t.TempDir()
	for file := range slices.Chunk(files, 2) {
		if err := os.WriteFile(filepath.Join(dir, file[0]), []byte(file[1]), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	return dir
}

func TestReadDensityKeepsTheFilesMass(t *testing.T) {
	dir := folderWith(t, "tent.csv", "x,f\n-1,0\n0,3\n2,0\n", "zero.csv", "0,0\n1,0\n", "bad.csv", "0,1\n1,?\n2,1\n")
	in, err := ReadDensity(filepath.Join(dir, "tent.csv"))
	if err != nil || in.Mass != 4.5 || in.Span != [2]float64{-1, 2} {
		t.Fatal(in, err)
	}
	if m, err := in.Density.On(-3, 3); err != nil || math.Abs(m.OwnMass()-4.5) > 1e-15 || math.Abs(m.Between(-3, 0)-1.0/3) > 1e-15 {
		t.Error(m, err)
	}
	for name, want := range map[string]string{"zero.csv": "has mass 0", "bad.csv": "bad.csv:2: ", "none.csv": "cannot be read", "": "has no density.csv"} {
		if _, err := ReadDensity(filepath.Join(dir, name)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", name, err, want)
		}
	}
}

func TestHugeFileIsRefusedUnread(t *testing.T) {
	path := filepath.Join(folderWith(t, "huge.csv", ""), "huge.csv")
	if err := os.Truncate(path, MaxBytes+1); err != nil {
		t.Fatal(err)
	}
	if _, err := ReadDensity(path); err == nil || !strings.Contains(err.Error(), "256 MiB") {
		t.Error(err)
	}
}

func FuzzParseProfile(f *testing.F) {
	for _, text := range spellings {
		f.Add([]byte(text))
	}
	for text := range refusals {
		f.Add([]byte(text))
	}
	for _, c := range kinds {
		f.Add([]byte(c.text))
	}
	f.Add([]byte(resultCells))
	f.Fuzz(func(t *testing.T, raw []byte) {
		p, err := parseBytes(raw)
		if err != nil {
			if strings.ContainsAny(err.Error(), "\n\x1b") {
				t.Errorf("the message is not one plain line: %q", err)
			}
			return
		}
		if len(p.x) < 2 || !slices.IsSorted(p.x) || math.IsNaN(p.x[0]) {
			t.Errorf("accepted x = %v", p.x)
		}
		if p.kind == draws {
			return
		}
		if p.x[0] == p.x[len(p.x)-1] || p.hasCells() && !isMonotone(p.x) || slices.Min(p.f) < 0 || math.IsNaN(slices.Max(p.f)) {
			t.Errorf("accepted x = %v, f = %v", p.x, p.f)
		}
		if p.hasCells() && (p.peak() < p.x[0] || p.peak() > p.x[len(p.f)]) {
			t.Errorf("peak %v of %v", p.peak(), p.x)
		}
	})
}
