package datafile

import (
	"encoding/binary"
	"fmt"
	"strconv"
	"strings"
	"testing"
)

var someDraws = strings.Fields("0.3 0.9 0.1 0.5 1.2 0.4 0.7 0.2 0.6 0.8")

// listed writes someDraws under a header, each with a row number counted from first.
func listed(header, format string, first int) string {
	for i, x := range someDraws {
		header += strings.NewReplacer("I", strconv.Itoa(first+i), "X", x).Replace(format) + "\n"
	}
	return header
}

const (
	asDraws = "10 samples, smoothed [0.1 0.2 0.3 0.4 0.5 0.6 0.7 0.8 0.9 1.2] []"
	asBins  = "a histogram of 3 bins from -1 to 0.5 [-1 -0.5 0 0.5] [2 6 4]"
	asTent  = "3 points from 1 to 2 [1 1.5 2] [0 2 0]"
	asStep  = "4 points from 0 to 2, with steps [0 1 1 2] [1 1 3 3]"
)

var kinds = map[string]struct {
	text, want string
	warns      bool
}{
	"one column":            {listed("", "X", 0), asDraws, false},
	"one row":               {strings.Join(someDraws, ","), asDraws, false},
	"under a title":         {listed("Run 3 of 10\nx\n", "X", 0), asDraws, false},
	"decimal commas":        {strings.ReplaceAll(listed("", "X", 0), ".", ","), asDraws, false},
	"DataFrame":             {listed(",value\n", "I,X", 40), asDraws, false},
	"Series":                {listed(",0\n", "I,X", 0), asDraws, false},
	"Series, no index":      {listed("0\n", "X", 0), asDraws, true},
	"Series, no header":     {listed("", "I,X", 0), asDraws, true},
	"index saved twice":     {listed(",Unnamed: 0,x\n", "I,I,X", 0), asDraws, false},
	"numbered particles":    {listed("particle,x\n", "I,X", 1), asDraws, false},
	"index last":            {listed("x,\n", "X,I", 0), asDraws, false},
	"index and notes":       {listed(",x,note\n", "I,X,ok", 0), asDraws, false},
	"write.csv":             {listed(`"","x"`+"\n", `"I",X`, 1), asDraws, false},
	"write.table":           {listed(`"x"`+"\n", `"I" X`, 1), asDraws, false},
	"left edges":            {"left_edge density\n-1 2\n-0.5 6\n0 4\n", asBins, false},
	"right edges":           {"Upper bound,value\n-0.5,2\n0,6\n0.5,4\n", asBins, false},
	"some edges":            {"edges,f\n-1,2\n-0.5,6\n0,4\n", asBins, true},
	"both edges and counts": {",bin_start,bin_end,count\n0,-1,-0.5,1\n1,-0.5,0,3\n2,0,0.5,2\n", asBins, false},
	"both edges, any names": {"a,b,c\n-1,-0.5,2\n-0.5,0,6\n0,0.5,4\n", asBins, false},
	"both edges, no names":  {"-1 -0.5 2\n-0.5 0 6\n0 0.5 4\n", asBins, false},
	"one more edge":         {"edges,density\n-1,2\n-0.5,6\n0,4\n0.5,\n", asBins, false},
	"one more, with spaces": {"# bins f\n-1 2\n-0.5 6\n0 4\n0.5\n", asBins, false},
	"one more, at the top":  {"breaks,density\n-1,NA\n-0.5,2\n0,6\n0.5,4\n", asBins, false},
	"one more, in rows":     {"2 6 4\n-1 -0.5 0 0.5\n", asBins, true},
	"a band about f":        {"x,f,lower,upper\n1,0,0,1\n1.5,2,1,3\n2,0,0,1\n", asTent, false},
	"numbered header":       {"0,1\n1.0,0.0\n1.5,2.0\n2.0,0.0\n", asTent, true},
	"Series over x":         {",0\n1.0,0.0\n1.5,2.0\n2.0,0.0\n", asTent, false},
	"Series, named index":   {"x,0\n1.0,0.0\n1.5,2.0\n2.0,0.0\n", asTent, false},
	"Series over whole x":   {",0\n0.0,1.0\n1.0,2.0\n", "2 points from 0 to 1 [0 1] [1 2]", false},
	"0,1 as a point":        {"0,1\n0.5,0.6\n1,0.4\n", "3 points from 0 to 1 [0 0.5 1] [1 0.6 0.4]", false},
	"0,1 in doubt":          {"0,1\n0.3,0.6\n0.6,0.4\n", "3 points from 0 to 0.6 [0 0.3 0.6] [1 0.6 0.4]", true},
	"rounded below 0":       {"x,f\n1,-1e-17\n1.5,2\n2,0\n", asTent, false},
	"further below 0":       {"x,f\n1,-1e-8\n1.5,2\n2,0\n", asTent, true},
	"step":                  {"x,f\n0,1\n1,1\n1,3\n2,3\n", asStep, false},
	"step, falling x":       {"x,f\n2,3\n1,3\n1,1\n0,1\n", asStep, false},
	"outline of bars":       {"x,f\n0,1\n1,1\n1,0\n1,3\n2,3\n", asStep, false},
}

func describe(p *profile) string { return fmt.Sprint(p.reading(), " ", p.x, p.f) }

func TestKindsOfData(t *testing.T) {
	for name, c := range kinds {
		if p, err := parseProfile(c.text); err != nil {
			t.Errorf("%s: %v", name, err)
		} else if describe(p) != c.want || (len(p.warnings) > 0) != c.warns {
			t.Errorf("%s: got %s, with the warnings %v", name, describe(p), p.warnings)
		}
	}
}

func numPyFile(dtype, fortran, shape string, order binary.ByteOrder, values any) []byte {
	header := fmt.Sprintf("{'descr': '%s', 'fortran_order': %s, 'shape': %s, }\n", dtype, fortran, shape)
	raw, _ := binary.Append(fmt.Appendf(nil, "\x93NUMPY\x01\x00%c\x00%s", len(header), header), order, values)
	return raw
}

func TestNumPyArrays(t *testing.T) {
	whole := numPyFile("<f8", "False", "(3, 2)", binary.LittleEndian, []float64{1, 0, 1.5, 2, 2, 0})
	for name, raw := range map[string][]byte{
		"columns":    whole,
		"transposed": numPyFile(">f4", "True", "(3, 2)", binary.BigEndian, []float32{1, 1.5, 2, 0, 2, 0}),
		"rows":       numPyFile("<f8", "False", "(2, 3)", binary.LittleEndian, []float64{1, 1.5, 2, 0, 2, 0}),
	} {
		text, err := numPyText(raw)
		if p, errParse := parseProfile(text); err != nil || errParse != nil || describe(p) != asTent {
			t.Errorf("%s: got %v, %v, %v", name, p, err, errParse)
		}
	}
	for length := len("\x93NUMPY"); length < len(whole); length++ {
		if _, err := numPyText(whole[:length:length]); err == nil {
			t.Errorf("the first %d bytes passed", length)
		}
	}
	for want, raw := range map[string][]byte{
		"astype(float)":         numPyFile("<c16", "False", "(1,)", binary.LittleEndian, []float64{1, 0}),
		"one or two dimensions": numPyFile("<f8", "False", "(2, 2, 2)", binary.LittleEndian, make([]float64, 8)),
		"it may have":           numPyFile("<f8", "False", "(9999999999,)", binary.LittleEndian, []float64{}),
		"more than one array":   append(whole, whole...),
	} {
		if _, err := numPyText(raw); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
