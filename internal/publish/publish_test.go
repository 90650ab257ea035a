package publish

import (
	"fmt"
	"math"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/testenv"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

func TestRoundAt(t *testing.T) {
	for _, c := range []struct {
		value float64
		power int
		want  string
	}{
		{-0.03577807, -3, "-0.036"}, {2, -3, "2.000"}, {39463, 3, "39000"}, {1.373851e-5, -8, "1.374e-5"},
		{9.996, -2, "10.00"}, {1.23456e12, 9, "1.235e12"}, {0, -2, "0"}, {0.1, -40, "1.0000000000000001e-1"},
	} {
		if got := roundAt(c.value, c.power); got != c.want {
			t.Errorf("%g at 1e%d is %s, want %s", c.value, c.power, got, c.want)
		}
	}
}

const lineJob = `
[parameters]
a = { start = 1 }
b = { start = 1 }
[optimizer]
method = "least-squares"
[[data]]
file = "t.csv"
kind = "formula"
formula = "a + b*x"
`

func TestDigitsFollowTheUncertaintyAndTheCorrelation(t *testing.T) {
	decimals := func(offset float64) (n int) {
		table := "x,y\n"
		for i := -20.0; i <= 20; i++ {
			table += fmt.Sprintf("%g,%g\n", i+offset, 3+i/7+math.Sin(i*i+i)/10)
		}
		run := fittest.Run(t, lineJob, "t.csv", table)
		uncertainty.Assess(run)
		_, fraction, _ := strings.Cut(Round(run.Fits[0])[1], ".")
		return len(fraction)
	}
	// The slope's standard error is about 0.001 in both. Far from the origin, its rounding moves the whole line.
	if centred, far := decimals(0), decimals(1e5); centred < 4 || centred > 6 || far < centred+3 {
		t.Errorf("the slope has %d decimals about the origin, and %d far from it", centred, far)
	}
}

// A reader types the printed values into a job of their own, and must get the printed deviations.
func TestPrintedParametersReproduceTheFit(t *testing.T) {
	const model = "include = [\"illbeigi-2011\"]\nmodel.dissolved-gas = false\n"
	for name, job := range map[string]string{
		"methylcyclohexane":  model + "[[data]]\nfile = \"$DATA/methane-methylcyclohexane.csv\"\nkind = \"hydrate\"\ngas = \"methane\"\npromoter = \"methylcyclohexane\"\nstructure = \"sH\"\n[parameters]\n",
		"neopentane-antoine": "[[data]]\nfile = \"$DATA/neopentane-vapor-pressure.csv\"\nkind = \"vapor-pressure\"\ncomponents = [\"neopentane\"]\n[parameters]\n",
	} {
		run := fittest.RunFile(t, filepath.Join(testenv.Root(t), "configs", name+".toml"))
		uncertainty.Assess(run)
		markdown, latex := Tables(run)
		for _, p := range run.Fits[0].Result.Parameters {
			value := regexp.MustCompile(`\| ` + regexp.QuoteMeta(p.Name) + ` +\| +(\S+) \|`).FindSubmatch(markdown)[1]
			if job += fmt.Sprintf("%s = %s\n", p.Name, value); len(value) > 11 || !strings.Contains(string(latex), string(value)) {
				t.Errorf("%s = %s is not rounded, or not so in LaTeX", p.Name, value)
			}
		}
		fitted := fittest.Deviation(t, run.Fits[0].Result.Data[0].Value.Train, "P").AADPercent
		typed := fittest.Deviation(t, fittest.Run(t, job).Fits[0].Result.Data[0].Value.Train, "P").AADPercent
		if !(math.Abs(float64(typed/fitted)-1) <= tolerance) {
			t.Errorf("%s: the printed parameters give %g %%, and the fit %g %%", name, typed, fitted)
		}
	}
}

func TestTextStaysTextAndNumbersStayNumbers(t *testing.T) {
	const text = `=<b>&|_%"' *x* [a](b) $1 #2 \end{x}~^`
	table := "source,x,y\n\"" + strings.ReplaceAll(text, `"`, `""`) + "\",-1,-2.1\n[first],0,0.2\n--,1,1.9e-7\nσ 中,2,4.1\n"
	markdown, latex := Tables(fittest.Run(t, fmt.Sprintf("title = %q", text)+lineJob, "t.csv", table))
	inMarkdown := `=&lt;b&gt;&amp;\|\_%"' \*x\* [a]\(b) \$1 \#2 \\end{x}\~^`
	inLatex := `=\textless{}b\textgreater{}\&\textbar{}\_\%\texttt{"}' *x* [a](b) \$1 \#2 \textbackslash{}end\{x\}\textasciitilde{}\textasciicircum{}`
	for content, wanted := range map[string][]string{
		string(markdown): {"# " + inMarkdown + "\n", "| " + inMarkdown + " |  -1 |   -2.1 |"},
		string(latex): {
			`\section*{` + inLatex + "}", "\n" + inLatex + " & $-1$ & $-2.1$ & ", "\n{}[first] & 0 & ",
			`$1.9\times10^{-7}$`, `$\sigma$ \thermofitchar{4E2D}{中} & 2`, `\providecommand{\thermofitchar}`, `\toprule`,
		},
	} {
		for _, want := range wanted {
			if !strings.Contains(content, want) {
				t.Errorf("no %s in\n%s", want, content)
			}
		}
	}
}

func TestEveryKindHasAPointTableThatMarksItsRows(t *testing.T) {
	run := fittest.EveryKind(t)
	markdown, _ := Tables(run)
	text := regexp.MustCompile(` +`).ReplaceAllString(string(markdown), " ")
	if n := strings.Count(text, "Measured and calculated values"); n != len(run.Job.Tables) || run.Result.Status != result.UnsolvedPoints {
		t.Errorf("%d point tables, and the status %s", n, run.Result.Status)
	}
	for _, want := range []string{
		"> NOT TO BE TRUSTED", "| source | w methanol [%] | T [degC] | P exp [bar] | P calc [bar] | dev [%] | note |", "| held out |",
		"| 400 | 200 | | | no solution |", "| x | z | y exp | y calc | dev |", "| -1 | 0 | 2.1 | 2.000 | -0.10 |",
	} {
		if !strings.Contains(text, want) {
			t.Errorf("no %s in\n%s", want, text)
		}
	}
}
