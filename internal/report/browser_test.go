package report

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/cdproto/network"
	"github.com/chromedp/chromedp"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/testenv"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

const hostile = `=<script>document.title='x'</script>&|_%"'`

// hostileRun has the text as its title, its table's name and a source; and markup in a component's name and a group's.
func hostileRun(t *testing.T) *fitting.Run {
	const component = `=<b>&|_%'`
	job := fmt.Sprintf(`title = %q
each = "lab"
[parameters]
antoine.%[2]q = { A = {}, B = {}, C = 0 }
[[data]]
name = %[1]q
file = "t.csv"
kind = "vapor-pressure"
components = [%[2]q]
`, hostile, component)
	source := `"` + strings.ReplaceAll(hostile, `"`, `""`) + `"`
	table := "lab,source,T [K],P [kPa]\n<i>,B,300,3.5\n<i>," + source + ",330,17\n<i>," + source + ",370,91\n"
	run := fittest.Run(t, job, "t.csv", table)
	uncertainty.Assess(run)
	run.Warn(nil, hostile)
	return run
}

func TestHostileTextStaysTextInPlots(t *testing.T) {
	_, plots := Render(hostileRun(t), Additions{})
	var all string
	for name, drawing := range plots {
		if all += textOf(t, drawing); strings.ContainsAny(name, `/\<>|"`) {
			t.Errorf("a plot is named %q", name)
		}
	}
	for _, want := range []string{"lab <i>, " + hostile, `antoine.=<b>&|`} {
		if !strings.Contains(all, want) {
			t.Errorf("no plot has the text %q", want)
		}
	}
}

func startBrowser(t *testing.T) context.Context {
	var path string
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, _ = exec.LookPath(name); path != "" {
			break
		}
	}
	if path == "" {
		testenv.Missing(t, "a Chromium on PATH")
	}
	options := []chromedp.ExecAllocatorOption{chromedp.ExecPath(path), chromedp.Headless, chromedp.DisableGPU, chromedp.NoFirstRun}
	for _, flag := range []string{"disable-quic", "disable-background-networking", "disable-component-update", "disable-sync", "disable-dev-shm-usage"} {
		options = append(options, chromedp.Flag(flag, true))
	}
	if os.Geteuid() == 0 {
		options = append(options, chromedp.NoSandbox) // Chromium does not start as root otherwise
	}
	ctx, stop := context.WithTimeout(context.Background(), 2*time.Minute)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(stop)
	ctx, stop = chromedp.NewContext(ctx)
	t.Cleanup(stop)
	return ctx
}

// faults lists what is wrong with the page as it is laid out.
const faults = `(() => {
	const found = [], all = selector => [...document.querySelectorAll(selector)], root = document.documentElement;
	if (root.scrollWidth > root.clientWidth) found.push("the page overflows");
	if (innerWidth > 600) all(".table").forEach(t => t.scrollWidth > t.clientWidth && found.push("a table overflows: " + t.textContent.slice(0, 60)));
	all("script, iframe, object, embed, i, [onload], [onerror], h1 *, td *, li *, text *").forEach(e => found.push("an element " + e.tagName));
	all("figure > svg, figure > img").forEach(figure => {
		const box = figure.getBoundingClientRect(), name = figure.parentElement.querySelector(".file").textContent;
		if (box.width < 200 || box.height < 100 || figure.naturalWidth === 0) found.push(name + " is not visible");
		for (const part of figure.querySelectorAll("text, path")) {
			const b = part.getBoundingClientRect();
			if (b.left < box.left - 1 || b.right > box.right + 1 || b.top < box.top - 1 || b.bottom > box.bottom + 1) found.push(name + " cuts off " + part.outerHTML.slice(0, 120));
		}
	});
	return found;
})()`

func TestInBrowser(t *testing.T) {
	ctx := startBrowser(t)
	var lock sync.Mutex
	var requests []string
	must := func(err error) {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
	}
	must(chromedp.Do(ctx, chromedp.Navigate("about:blank")))
	must(chromedp.Listen(ctx, func(event any) {
		if sent, ok := event.(*network.EventRequestWillBeSent); ok && !strings.HasPrefix(sent.Request.URL, "data:") {
			lock.Lock()
			defer lock.Unlock()
			requests = append(requests, sent.Request.URL)
		}
	}))
	diagram := `<svg xmlns="http://www.w3.org/2000/svg" width="400" height="300"><script>document.title="x"</script><image href="beside.png"/></svg>`
	promoter := fittest.Example(t, "cyclohexane")
	uncertainty.Assess(promoter)
	var pages []string
	for _, run := range []*fitting.Run{fittest.EveryKind(t), promoter, hostileRun(t)} {
		page, plots := Render(run, Additions{Diagrams: map[string][]byte{"diagrams/<i>.svg": []byte(diagram)}, Predictions: []string{hostile}})
		file := filepath.Join(t.TempDir(), "report.html")
		must(os.WriteFile(file, page, 0o644))
		pages = append(pages, "file://"+filepath.ToSlash(file))
		must(chromedp.Do(ctx, chromedp.Navigate(pages[len(pages)-1])))
		for _, device := range []struct {
			media string
			width int64
		}{{"screen", 1280}, {"screen", 420}, {"print", 688}} { // a laptop, a phone, and A4 inside its margins
			_, err := chromedp.Call(ctx, emulation.SetEmulatedMedia, emulation.SetEmulatedMediaParams{Media: device.media})
			must(err)
			must(chromedp.Do(ctx, chromedp.EmulateViewport(device.width, 900)))
			for _, font := range []string{"", "monospace", "serif"} { // the plots' own, and others that a reader may have in its place
				setFont := fmt.Sprintf(`document.querySelectorAll("svg").forEach(plot => plot.style.fontFamily = %q);`, font)
				found, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](setFont+faults))
				if must(err); len(found) > 0 {
					t.Errorf("%s, on %v, in the font %q: %q", run.Job.Title, device, font, found)
				}
			}
		}
		got, err := chromedp.Run(ctx, chromedp.Evaluate[[]string](
			`[document.title, document.querySelector("h1").textContent, document.querySelector("h1 + p").className.slice(0, 7), "" + document.querySelectorAll("figure").length]`))
		if must(err); !slices.Equal(got, []string{run.Job.Title, run.Job.Title, "verdict", fmt.Sprint(len(plots) + 1)}) {
			t.Errorf("the title, the heading, what comes first and the count of figures are %q", got)
		}
	}
	lock.Lock()
	defer lock.Unlock()
	if !slices.Equal(requests, pages) {
		t.Errorf("the browser asked for %q, want only %q", requests, pages)
	}
}
