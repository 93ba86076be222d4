package main

import (
	"fmt"
	"math"
	"os/exec"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/mathext"
	"gonum.org/v1/gonum/stat/distuv"
)

// recipe is one section of a page of worked examples.
type recipe struct {
	*testing.T
	results []parsed // of its commands
	bold    []string // the numbers in its text that are not yet checked
}

var boldNumber = regexp.MustCompile(`\*\*(-?[\d.]+)\*\*`)

// checkPage runs the commands of each section, and hands them to its check, which must account for its bold numbers.
func checkPage(t *testing.T, page string, checks map[string]func(*recipe)) {
	if _, err := exec.LookPath("bash"); err != nil {
		t.Skip("the examples need bash")
	}
	dir := t.TempDir()
	sections := strings.Split(strings.ReplaceAll(readFile(t, "../../docs", page), "\r", ""), "\n## ")
	for _, block := range codeBlock.FindAllStringSubmatch(sections[0], -1) {
		runBlock(t, dir, block[1], block[2])
	}
	if len(sections)-1 != len(checks) {
		t.Fatalf("%d sections have %d checks", len(sections)-1, len(checks))
	}
	for _, section := range sections[1:] {
		title, text, _ := strings.Cut(section, "\n")
		t.Run(title, func(t *testing.T) {
			t.Parallel()
			if checks[title] == nil {
				t.Fatal("this section has no check")
			}
			r := &recipe{T: t, results: resultsOf(t, dir, text)}
			for _, match := range boldNumber.FindAllStringSubmatch(text, -1) {
				r.bold = append(r.bold, match[1])
			}
			if checks[title](r); len(r.bold) > 0 {
				t.Errorf("%v are not checked", r.bold)
			}
		})
	}
}

func resultsOf(t *testing.T, dir, text string) (results []parsed) {
	for _, block := range codeBlock.FindAllStringSubmatch(text, -1) {
		for line := range strings.Lines(strings.ReplaceAll(block[2], "\\\n", "")) {
			shell := exec.CommandContext(t.Context(), "bash", "-c", strings.TrimSpace(line)+" --json")
			shell.Dir = dir
			var stderr strings.Builder
			shell.Stderr = &stderr
			out, err := shell.Output()
			if err != nil || stderr.Len() > 0 {
				t.Fatalf("%s: %v %s", line, err, &stderr)
			}
			results = append(results, parse(t, string(out)))
		}
	}
	return results
}

// quotes checks that the next bold numbers are these, rounded.
func (r *recipe) quotes(known ...float64) {
	r.Helper()
	for _, x := range known {
		if len(r.bold) == 0 {
			r.Fatalf("the text lacks %v", x)
		}
		_, decimals, _ := strings.Cut(r.bold[0], ".")
		if want := strconv.FormatFloat(x, 'f', len(decimals), 64); r.bold[0] != want {
			r.Errorf("the text has %s for %s", r.bold[0], want)
		}
		r.bold = r.bold[1:]
	}
}

var lastName = regexp.MustCompile(`^(.*[A-Za-z])(\.\d+)?$`)

// covers checks that a value is within its error estimate of the known one, which has an error of its own.
func (p parsed) covers(path string, known, doubt float64) {
	p.Helper()
	errorPath := lastName.ReplaceAllString(path, "${1}_error${2}")
	if path == "blowup.time" {
		errorPath = "blowup.error"
	}
	if got, estimate := p.number(path), p.number(errorPath); !(math.Abs(got-known) <= estimate+doubt) {
		p.Errorf("%s is %.12g ± %.1e, want %.12g", path, got, estimate, known)
	}
}

// isExactly checks a value of steady, to its stated accuracy.
func (p parsed) isExactly(path string, known float64) {
	p.Helper()
	if got := p.number(path); !(math.Abs(got/known-1) <= 1e-11) {
		p.Errorf("%s is %.14g, want %.14g", path, got, known)
	}
}

func integral(f func(float64) float64, a, b float64) float64 { return quad.Fixed(f, a, b, 400, nil, 0) }

// bisect finds where a function that is negative at a turns positive.
func bisect(f func(float64) float64, a, b float64) float64 {
	for range 60 {
		if middle := (a + b) / 2; f(middle) < 0 {
			a = middle
		} else {
			b = middle
		}
	}
	return a
}

func TestRecipes(t *testing.T) {
	checkPage(t, "recipes.md", map[string]func(*recipe){
		"A double well": checkDoubleWell, "A first-passage time": checkFirstPassage, "Kuramoto's transition": checkKuramoto,
		"An opinion model": checkOpinions, "Cox–Ingersoll–Ross": checkCIR, "Fermi–Dirac": checkFermiDirac,
	})
}

func checkDoubleWell(r *recipe) {
	weight := func(x float64) float64 { return math.Exp(2*x*x - x*x*x*x) }
	v := integral(func(x float64) float64 { return x * x * weight(x) }, -5, 5) / integral(weight, -5, 5)
	r.results[0].covers("series.@100.V", v, 0)
	r.results[0].covers("series.@100.observed.0", 0.5, 1e-8) // what has yet to cross
	r.results[1].isExactly("V", v)
	r.quotes(v)
}

func checkFirstPassage(r *recipe) {
	const mu, sigma2 = 1.2, 0.8
	density := func(t float64) float64 {
		return math.Exp(-(1-mu*t)*(1-mu*t)/(2*sigma2*t)) / math.Sqrt(2*math.Pi*sigma2*t*t*t)
	}
	for _, t := range []float64{0.5, 1, 2} {
		r.results[0].covers(fmt.Sprintf("series.@%v.outflow_right", t), density(t), 0)
		r.results[0].covers(fmt.Sprintf("series.@%v.absorbed_right", t), integral(density, 0, t), 0)
	}
	r.quotes(density(1), integral(density, 0, 1))
}

func checkKuramoto(r *recipe) {
	order := func(a float64) float64 {
		return bisect(func(r float64) float64 {
			weight := func(x float64) float64 { return math.Exp(2 * a * r * math.Cos(x)) }
			return r - integral(func(x float64) float64 { return math.Cos(x) * weight(x) }, 0, math.Pi)/integral(weight, 0, math.Pi)
		}, 0, 1)
	}
	for i := range 6 {
		row := fmt.Sprint("rows.", i)
		r.results[0].covers(row+".observed.0", order(r.results[0].number(row+".a")), 1e-6) // what has yet to decay at a = 0.75
	}
	r.quotes(order(1.25), order(2.75))
}

func checkOpinions(r *recipe) {
	const mean, sigma2 = 0.2, 0.2
	density := func(x float64) float64 {
		return distuv.Beta{Alpha: (1 + mean) / sigma2, Beta: (1 - mean) / sigma2}.Prob((1+x)/2) / 2
	}
	for i, x := range []float64{-0.5, 0, 0.5} {
		r.results[0].covers(fmt.Sprint("profiles.@20.f.", i), density(x), 0)
	}
	settled := (2*mean*mean + sigma2) / (2 + sigma2) // V′ = 2(m² − V) + σ²(1 − V), from 0.16
	r.results[0].covers("series.@1.V", settled+(0.16-settled)*math.Exp(-2-sigma2), 0)
	r.quotes(density(0))
}

func checkCIR(r *recipe) {
	const k, theta, sigma2, start = 0.5, 0.04, 0.01, 0.02
	mean := func(t float64) float64 { return theta + (start-theta)*math.Exp(-k*t) }
	density := func(x, t float64) (sum float64) { // a Poisson mixture of gamma densities
		rate := 2 * k / (sigma2 * -math.Expm1(-k*t))
		for n := 0.0; n < 100; n++ {
			sum += distuv.Poisson{Lambda: rate * start * math.Exp(-k*t)}.Prob(n) * distuv.Gamma{Alpha: 2*k*theta/sigma2 + n, Beta: rate}.Prob(x)
		}
		return sum
	}
	for _, t := range []float64{1, 5} {
		r.results[0].covers(fmt.Sprintf("series.@%v.observed.0", t), mean(t), 0)
		for i, x := range []float64{0.02, 0.04} {
			r.results[0].covers(fmt.Sprintf("profiles.@%v.f.%d", t, i), density(x, t), 0)
		}
	}
	r.quotes(mean(5), density(0.04, 5))
}

func checkFermiDirac(r *recipe) {
	density := func(x, offset float64) float64 { return 1 / (math.Exp(4*x*x+offset) + 1) }
	offset := bisect(func(offset float64) float64 {
		return 2 - 2*integral(func(x float64) float64 { return density(x, offset) }, 0, 5)
	}, -10, 10)
	r.results[0].isExactly("offset", offset)
	for i, x := range []float64{0, 1, 1.5} {
		r.results[1].covers(fmt.Sprint("profiles.@20.f.", i), density(x, offset), math.Exp(-20)) // what has yet to relax
	}
	r.quotes(offset, density(1, offset))
}

func TestBoseEinsteinPage(t *testing.T) {
	scale := math.Pow(2*math.Pi, 1.5)
	critical, settled := scale*mathext.Zeta(1.5, 1), 3*scale*mathext.Zeta(2.5, 1)
	checkPage(t, "bose-einstein.md", map[string]func(*recipe){
		"The critical mass": func(r *recipe) {
			r.results[0].isExactly("critical_mass", critical)
			r.results[0].isExactly("condensate", 80-critical)
			r.quotes(critical, 80-critical)
		},
		"The condensate's growth": func(r *recipe) {
			// Those before the steady state come from two separately discretised solvers, extrapolated.
			for _, known := range []struct {
				result       int
				path         string
				value, doubt float64
			}{
				{0, "blowup.time", 0.180309, 1e-6}, {0, "series.@0.1.V", 202.969, 1e-3},
				{0, "series.@0.5.V", 126.322, 1e-3}, {0, "series.@0.5.condensate", 19.1787, 1e-4},
				{0, "series.@1.V", 91.3524, 1e-4}, {0, "series.@1.condensate", 30.5692, 1e-4},
				{0, "series.@10.V", settled, 0}, {0, "series.@10.condensate", 80 - critical, 0},
				{2, "blowup.time", 0.0204955, 1e-7}, {2, "series.@0.05.condensate", 1.03085, 1e-5},
			} {
				r.results[known.result].covers(known.path, known.value, known.doubt)
				r.quotes(known.value)
			}
			r.results[2].covers("series.@0.3.condensate", 0, 0)
			for i, mass := range []float64{30, 40, 45, 60} {
				r.results[1].covers(fmt.Sprintf("rows.%d.condensate", i), max(mass-critical, 0), 0)
			}
		},
		"The check against particles": func(r *recipe) {
			if verdict := r.results[0].value("verdict"); verdict != "agree" {
				r.Errorf("the verdict is %v", verdict)
			}
		},
	})
}
