package cli

import (
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/chromedp"
	"github.com/stretchr/testify/require"
)

// survey is run in the page. It opens each picture's link as a file of its own.
const survey = `(async () => ({
	answer: document.querySelector("#answer").innerText,
	command: document.querySelector("#command").innerText,
	text: document.body.innerText,
	titles: [...document.querySelectorAll("figure h2")].map(h => h.innerText),
	foreign: document.querySelectorAll("script, img, iframe, [onerror]").length + performance.getEntriesByType("resource").length,
	wider: document.documentElement.scrollWidth > innerWidth,
	faults: (await Promise.all([...document.querySelectorAll("figure")].map(async figure => {
		const title = figure.querySelector("h2").innerText, svg = figure.querySelector("svg"), frame = svg.getBoundingClientRect();
		const image = new Image();
		image.src = figure.querySelector("a[download]").href;
		if (!await image.decode().then(() => true, () => false)) return title + ": the saved file does not open";
		if (frame.width < 100 || frame.height < 40) return title + ": it is too small";
		if (/NaN|Inf/.test(svg.innerHTML)) return title + ": it has a coordinate that is no number";
		for (const text of svg.querySelectorAll("text")) {
			const box = text.getBoundingClientRect();
			if (box.left < frame.left - 2 || box.top < frame.top - 2 || box.bottom > frame.bottom + 2 || box.left > frame.right)
				return title + ": " + text.textContent + " is cut off";
		}
	}))).filter(Boolean),
}))()`

type surveyed struct {
	Answer  string   `json:"answer"`
	Command string   `json:"command"`
	Text    string   `json:"text"`
	Titles  []string `json:"titles"`
	Faults  []string `json:"faults"`
	Foreign int      `json:"foreign"`
	Wider   bool     `json:"wider"`
}

func browser(t *testing.T) context.Context {
	t.Helper()
	path, err := exec.LookPath("chromium")
	if err != nil {
		t.Skip("needs chromium on the PATH")
	}
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(path), chromedp.WindowSize(960, 800),
		chromedp.DisableGPU, chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.WSURLReadTimeout(2*time.Minute))
	ctx, cancel := context.WithTimeout(t.Context(), 5*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return ctx
}

const hostile = `<img src=x onerror=alert(1)>`

// Set LINDLEY_SCREENSHOTS to a folder to keep a picture of each page.
func TestReportsInABrowser(t *testing.T) {
	t.Parallel()
	ctx, dir := browser(t), t.TempDir()
	log, err := filepath.Abs(repository + "internal/measured/haproxy-4-slots.log")
	require.NoError(t, err)
	jobs := "class,arrival,service\n" + hostile + ",0,2\n</svg>&\x1b,1,2\n" + hostile + ",2,1\n"
	require.NoError(t, os.WriteFile(filepath.Join(dir, "hostile.csv"), []byte(jobs), 0o600))

	for _, c := range []struct {
		name, command, says string
		titles              []string
	}{
		{"replay", "replay", "recorded", []string{
			"Distribution of the wait", "Tail of the wait", "Tail of the wait by class", "Throughput against load",
			"Response against load", "Utilization by resource", "The network", "Queue length over time", "The first jobs",
		}},
		{"hostile", "replay hostile.csv", hostile, []string{"The first jobs"}},
		{"validate", "validate shared-terminals --jobs 500", "version: 1", []string{"Tail of the wait", "Distribution of the jobs present"}},
		{"run", "run central-server --jobs 200", "The bottleneck is memory", []string{"Throughput against load", "Utilization by resource", "The network"}},
		{"solve", "solve window-link", "Theory of", []string{"Throughput against load", "The network"}},
		{"model", "validate processor-cache --jobs 500", "Hit ratio", []string{"Shares"}},
		{"inspect", "inspect '" + log + "'", "The workload", []string{"Arrival rate over time", "Burstiness of arrivals"}},
		{"calibrate", "calibrate '" + log + "'", "Fitted values", []string{"The held-out test", "Fit of the service time of item"}},
		{"sweep", "sweep shared-terminals --vary gap=40:60:10 --vary servers=1,2 --jobs 200", "Over 6 points", []string{
			"Mean wait against gap", "Mean wait over gap and servers",
		}},
		{"search", "search shared-terminals --vary servers=1:8 --goal 'wait_mean <= 1'", "found: 3", []string{"Mean wait against servers"}},
	} {
		command := "lindley " + c.command + " --report " + c.name + ".html"
		out, err := shell(t, dir, command)
		require.NoError(t, err, out)
		page := open(ctx, t, filepath.Join(dir, c.name+".html"))
		require.Empty(t, page.Faults, c.name)
		require.Subset(t, page.Titles, c.titles, c.name)
		require.NotEmpty(t, page.Answer, c.name)
		require.Contains(t, page.Text, c.says, c.name)
		require.Zero(t, page.Foreign, c.name)
		require.False(t, page.Wider, c.name)
		require.Contains(t, page.Command, " --report "+c.name+".html")
	}
}

func open(ctx context.Context, t *testing.T, path string) surveyed {
	t.Helper()
	require.NoError(t, chromedp.Do(ctx, chromedp.Navigate("file://"+filepath.ToSlash(path))))
	page, err := chromedp.Run(ctx, chromedp.Evaluate[surveyed](survey, chromedp.EvalAwaitPromise))
	require.NoError(t, err)
	if dir := os.Getenv("LINDLEY_SCREENSHOTS"); dir != "" {
		picture, err := chromedp.Run(ctx, chromedp.FullScreenshot(100))
		require.NoError(t, err)
		require.NoError(t, os.WriteFile(filepath.Join(dir, filepath.Base(path)+".png"), picture, 0o600))
	}
	return page
}
