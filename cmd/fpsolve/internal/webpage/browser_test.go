package webpage_test

import (
	"context"
	"flag"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/log"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/cdproto/runtime"
	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"

	"fpsolve/cmd/fpsolve/internal/cli"
	"fpsolve/cmd/fpsolve/internal/console"
	"fpsolve/cmd/fpsolve/internal/webpage"
)

var screenshots = flag.String("screenshots", "", "save a picture of each page in this folder, to look at")

// write runs a command, and returns the path of its page.
func write(t *testing.T, args ...string) string {
	t.Helper()
	dir := t.TempDir()
	var stderr strings.Builder
	if code := cli.Run(t.Context(), append(args, "--out", dir, "--plot", "html"), console.Console{Stdout: io.Discard, Stderr: &stderr}); code != 0 {
		t.Fatalf("exit %d: %s", code, &stderr)
	}
	return filepath.Join(dir, webpage.File)
}

// tab is a page in Chromium. The test fails if it reports an error, or asks for anything outside itself.
type tab struct {
	*testing.T
	ctx context.Context
}

func open(t *testing.T, path string) tab {
	browser, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("the page is tested in chromium, which is not on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(browser), chromedp.WindowSize(1000, 900), chromedp.DisableGPU,
		chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true), chromedp.Flag("no-sandbox", os.Geteuid() == 0))
	ctx, giveUp := context.WithTimeout(context.Background(), 3*time.Minute)
	ctx, closeBrowser := chromedp.NewExecAllocator(ctx, options...)
	var mutex sync.Mutex
	var complaints []string
	ctx, closeTab := chromedp.NewContext(ctx, chromedp.WithListener(func(event any) {
		mutex.Lock()
		defer mutex.Unlock()
		switch event := event.(type) {
		case *network.EventRequestWillBeSent:
			if url := event.Request.URL; !strings.HasPrefix(url, "data:") && !strings.HasSuffix(url, webpage.File) {
				complaints = append(complaints, "it loads "+url)
			}
		case *runtime.EventExceptionThrown:
			complaints = append(complaints, event.ExceptionDetails.Text+" "+event.ExceptionDetails.Exception.Description)
		case *log.EventEntryAdded:
			complaints = append(complaints, event.Entry.Text)
		}
	}))
	page := tab{t, ctx}
	t.Cleanup(func() {
		page.saveScreenshot()
		closeTab()
		closeBrowser()
		giveUp()
		if mutex.Lock(); complaints != nil {
			t.Errorf("the browser says %q", complaints)
		}
	})
	page.do(chromedp.Navigate("file://" + filepath.ToSlash(path)))
	return page
}

func (p tab) saveScreenshot() {
	if *screenshots == "" {
		return
	}
	picture, err := chromedp.Run(p.ctx, chromedp.FullScreenshot(100))
	if err == nil {
		err = os.WriteFile(filepath.Join(*screenshots, filepath.Base(p.Name())+".png"), picture, 0o666)
	}
	if err != nil {
		p.Error(err)
	}
}

func (p tab) do(action chromedp.Action[chromedp.Void]) {
	p.Helper()
	if err := chromedp.Do(p.ctx, action); err != nil {
		p.Fatal(err)
	}
}

func (p tab) press(keys string) { p.do(chromedp.KeyEvent(keys)) }

// expect waits until a condition in JavaScript holds.
func (p tab) expect(condition string) {
	p.Helper()
	for range 1000 {
		if holds, err := chromedp.Run(p.ctx, chromedp.Evaluate[bool]("Boolean("+condition+")")); err != nil {
			p.Fatal(condition, err)
		} else if holds {
			return
		}
		time.Sleep(20 * time.Millisecond)
	}
	p.Fatal("this never held:", condition)
}

const (
	shownTime = `document.querySelector("output").value`
	allDrawn  = `document.images.length > 0 && [...document.images].every((image) => image.naturalWidth > 0)`
)

func TestSliderWorksFromTheKeyboard(t *testing.T) {
	path := write(t, "compare", "--mass", "12", "--time", "0.3", "--particles", "2e4")
	if info, err := os.Stat(path); err != nil || info.Size() > 2e6 {
		t.Errorf("the page has %d bytes", info.Size())
	}
	p := open(t, path)
	p.expect(allDrawn + ` && ` + shownTime + ` === "t = 0" && document.querySelectorAll(".curve").length === 2 && !document.querySelector(".point")`)
	p.press(kb.Tab + kb.Tab + kb.ArrowRight)
	p.expect(shownTime + ` === "t = 0.003" && document.activeElement.ariaValueText === "t = 0.003"`)
	p.press(kb.End)
	p.expect(`/^t = 0.3, condensate 1.3\d+$/.test(` + shownTime + `) && document.querySelector(".point")`)
	p.press(kb.Tab + kb.End)
	p.expect(`document.querySelector("#view").textContent.includes("0.010.1110100")`)
	p.press(kb.Home)

	p.do(chromedp.Focus(chromedp.CSS("#play")))
	p.press(" ")
	p.expect(`document.activeElement.textContent === "Pause" && time.value > 0 && time.value < 100`)
	p.expect(`document.activeElement.textContent === "Play" && time.value == 100`)
	p.press(" " + " ")
	p.expect(`document.activeElement.textContent === "Play" && time.value < 100`)
	p.press(kb.Tab + kb.End)
}

// At t = 1 the Ornstein–Uhlenbeck density has its peak at 1/e, of height (2π (1/8 − 0.085/e²))^(−½) = 1.1842.
// The test reads both off the axes, as a person would.
func TestSliderShowsTheDensity(t *testing.T) {
	p := open(t, write(t, "solve", "--beta", "0", "--initial", "normal(1,0.2)"))
	p.press(kb.Tab + kb.Tab + kb.End)
	p.expect(`(() => {
		const tick = (anchor, text, axis) => Number([...view.querySelectorAll("text")]
			.find((t) => t.getAttribute("text-anchor") === anchor && t.textContent === text).getAttribute(axis));
		const points = view.querySelector(".curve").getAttribute("d").slice(1).split("L").map((p) => p.split(",").map(Number));
		const [x, y] = points.reduce((a, b) => (b[1] < a[1] ? b : a)), ground = Math.max(...points.map((p) => p[1]));
		const position = (x - tick("middle", "0", "x")) / (tick("middle", "1", "x") - tick("middle", "0", "x"));
		const height = (ground - y) / (tick("end", "0", "y") - tick("end", "1", "y"));
		return Math.abs(position - Math.exp(-1)) < 0.03 && Math.abs(height - 1.1842) < 0.005;
	})()`)
	p.expect(`/0\.2488\d* ± /.test(document.querySelector("table").rows[101].innerText)`) // V = 1/8 + 0.915/e²
}

func TestUsersTextStaysText(t *testing.T) {
	const text = `</script><img src=x onerror=alert(1)><b>&amp;`
	dir := filepath.Dir(write(t, "solve", "--time", "0.1", "--observe", "x<1", "--H", "1+0"))
	summary, err := os.ReadFile(filepath.Join(dir, "summary.json"))
	if err != nil {
		t.Fatal(err)
	}
	edited := strings.NewReplacer("x<1", text, "1+0", text, `"warnings": [`, `"warnings": ["`+text+`"`, "L1_error", text).Replace(string(summary))
	if err := os.WriteFile(filepath.Join(dir, "summary.json"), []byte(edited), 0o666); err != nil {
		t.Fatal(err)
	}
	p := open(t, write(t, "plot", dir))
	p.expect(allDrawn + ` && !document.querySelector("b") && document.scripts.length === 2`)
	p.expect(`document.body.innerText.split("` + text + `").length - 1 === 6`) // equation, warning, two settings, a fact and a note
}

func TestPageWritesTheEquationThatWasSolved(t *testing.T) {
	for command, want := range map[string][]string{
		"solve --drift a-x --param a=1 --time 0.1":          {"[ −b f &#43; (σ²/2) ∂f/∂x ]", ">b = a-x<"},
		"steady --radial 3 --eta 0.1":                       {"x^(d−1) [ λ y f (1 &#43; β K f^α)", ">H = |y|^η<", ">K = H^(2α)<"},
		"sweep --of steady --vary drift=-x,-x^3 --vary H=1": {"[ −b f &#43; (σ²/2) ∂/∂x (H² f) ]", ">b = each of"},
	} {
		page, _ := os.ReadFile(write(t, strings.Fields(command)...))
		for _, text := range want {
			if !strings.Contains(string(page), text) {
				t.Errorf("the page of %s lacks %s", command, text)
			}
		}
	}
}

func TestEachCommandHasAPage(t *testing.T) {
	for command, shown := range map[string]string{
		"steady --mass 12":                        "6.261246",
		"particles --particles 1000 --time 0.1":   "particles",
		"optimize --objective sphere --runs 2":    "F = sphere",
		"sweep --of steady --vary mass=1,12":      "supercritical",
		"marginals --objective sphere --tol 1e-2": "coordinate 2",
		"reproduce profiles --quick --threads 1":  "Assumptions: ",
		"solve --mass 12 --time 0.3 --x 0.5,1":    "0.2039",
	} {
		t.Run(strings.Fields(command)[0], func(t *testing.T) {
			open(t, write(t, strings.Fields(command)...)).expect(allDrawn + ` && document.body.innerText.includes("` + shown + `")`)
		})
	}
}
