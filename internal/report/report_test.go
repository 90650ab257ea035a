package report

import (
	"bytes"
	"cmp"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/internal/tasks"
	"github.com/thermofit/thermofit/internal/uncertainty"
)

// textOf checks that a drawing is XML, and returns its text.
func textOf(t *testing.T, drawing []byte) string {
	t.Helper()
	var text []byte
	for decoder := xml.NewDecoder(bytes.NewReader(drawing)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return string(text)
		} else if err != nil {
			t.Fatal(err)
		}
		if data, ok := token.(xml.CharData); ok {
			text = append(text, data...)
		}
	}
}

func TestEveryKindHasItsPlot(t *testing.T) {
	page, plots := Render(fittest.EveryKind(t), Additions{})
	for _, failure := range []string{"could not be", "has no curve"} {
		if _, after, found := strings.Cut(string(page), failure); found {
			t.Errorf("%s%.200s", failure, after)
		}
	}
	for name, wanted := range map[string][]string{
		"hydrate":                      {"T [°C]", "P [bar]", "w methanol 0 %, A", "w methanol 0 %, B", "w methanol 10 %, A", "held out", "model"},
		"hydrate-residuals-P":          {"calculated − measured [%]"},
		"mixed-gas":                    {"calculated"},
		"vapor-pressure":               {"T [K]", "P [kPa]", "model"},
		"liquid-density":               {"rho [kg/m³]", "no solution"},
		"liquid-density-residuals-rho": {"Not shown: 1 of 4 points"},
		"isotherms":                    {"x, y ethanol", "P [kPa]", "330 K", "350 K", "model, vapour"},
		"isobar":                       {"x, y ethanol", "T [K]", "model, liquid"},
		"ternary-parity-P":             {"P, measured [kPa]", "P, calculated [kPa]"},
		"lle":                          {"x, xx n-hexane", "T [K]", "model"},
		"tie-lines":                    {"measured tie line", "model"},
		"excess-enthalpy":              {"x ethanol", "hE [J/mol]", "model"},
		"water-activity":               {"m ethanol [mol/kg]", "a water", "model"},
		"freezing-point":               {"w methanol [%]", "T [°C]", "model"},
		"freezing-point-residuals-T":   {"calculated − measured [K]"},
		"solid":                        {"x wax", "0.01", "model"},
		"critical-scaling":             {"x, y methane", "P [MPa]", "model, vapour"},
		"formula":                      {"z 0", "z 5", "model"},
	} {
		drawing := plots[name+".svg"]
		if drawing == nil || !bytes.Contains(page, drawing) {
			t.Errorf("%s is not both a file and in the page", name)
		}
		for _, want := range wanted {
			if text := textOf(t, drawing); !strings.Contains(text, want) {
				t.Errorf("%s lacks %q in %q", name, want, text)
			}
		}
	}
}

// The curves are calculated apart from the fit, from tables made for them, so they could be of other conditions.
func TestCurvesPassThroughTheCalculatedPoints(t *testing.T) {
	const tolerance = 0.005 // of the axes: about two pixels, for chords in place of arcs and the scatter of an isotherm's T
	checked := 0
	for _, run := range []*fitting.Run{fittest.EveryKind(t), fittest.Run(t, isothermsJob)} {
		for _, table := range run.Job.Tables {
			for _, v := range viewsOf(rowsOf(run, table)) {
				for _, all := range inPanels(v.divide()) {
					p := newPanel(&v, all)
					if err := p.traceCurves(); err != nil {
						t.Fatal(err)
					}
					for _, s := range all {
						for _, r := range slices.DeleteFunc(slices.Clone(s.rows), func(r row) bool { return !r.solved() }) {
							for i, trace := range p.traces {
								if miss := p.distance(s.curve, i, spot{r.calculated(trace.across), r.calculated(trace.up)}); !(miss < tolerance) {
									t.Errorf("%s, line %d: the curve misses by %.3g", table.Name, r.line(), miss)
								}
								checked++
							}
						}
					}
				}
			}
		}
	}
	if checked < 200 {
		t.Errorf("only %d points were checked", checked)
	}
}

func TestTwoLiquidsMeetAtTheirConsolutePoint(t *testing.T) {
	run := fittest.Run(t, `
parameters.nrtl = { hexane.methanol.b = 400, methanol.hexane.b = 400 }
data = [{ file = "t.csv", kind = "lle", components = ["hexane", "methanol"] }]
`, "t.csv", "T [K],x hexane,xx hexane\n270,0.15,0.85\n290,0.25,0.75\n305,0.35,0.65\n")
	v := viewsOf(rowsOf(run, run.Job.Tables[0]))[0]
	p := newPanel(&v, v.divide())
	if err := p.traceCurves(); err != nil {
		t.Fatal(err)
	}
	// The mixture is symmetric, so they meet at x = 0.5, and nowhere else.
	if lines := p.closures(p.series[0]); len(lines) != 1 || (lines[0].X[0]-0.5)*(lines[0].X[1]-0.5) > 0 {
		t.Errorf("they are joined by %+v", lines)
	}
}

const isothermsJob = `
include = ["campestrini-2022"]
each = "isotherm"
[[data]]
file = "$DATA/methane-neopentane.csv"
kind = "vle"
components = ["methane", "neopentane"]
predict = "xy"
`

// distance is from a place to the nearest chord of a curve, in widths of the axes.
func (p *panel) distance(curve []node, trace int, to spot) float64 {
	place := func(s spot) complex128 { return complex(p.across.share(s.across), p.up.share(s.up)) }
	nearest := math.Inf(1)
	for i := 1; i < len(curve); i++ {
		from, step := place(curve[i-1].at[trace]), place(curve[i].at[trace])-place(curve[i-1].at[trace])
		gap := place(to) - from - step*complex(min(max(real((place(to)-from)/step), 0), 1), 0)
		if d := math.Hypot(real(gap), imag(gap)); d < nearest {
			nearest = d
		}
	}
	return nearest
}

const lineJob = `
[parameters]
a = { start = 1 }
b = { start = 1 }
[[data]]
file = "t.csv"
kind = "formula"
formula = "a + b*x"
[optimizer]
method = "least-squares"
`

func TestValleyOfAStraightLine(t *testing.T) {
	// The optimum is a = 0.5, b = 0.8, with S = 1.8. Along the floor, b falls by Σx/Σx² = 1/3 for each unit
	// of a, and S rises by (n - (Σx)²/Σx²) Δa² = 2/3 Δa². Across it, S rises by Σx² Δb² = 30 Δb².
	v := surveyValley(fittest.Run(t, lineJob, "t.csv", "x,y\n1,1\n2,3\n3,2\n4,4\n").Fits[0], 0, 1)
	if len(v.cuts) < 2*stepsPerSide || min(v.cuts[0].floor, v.cuts[len(v.cuts)-1].floor) < 2*1.8 {
		t.Fatalf("the survey stops inside the outer contour: %+v", v.cuts)
	}
	for _, c := range v.cuts {
		da := c.first - 0.5
		floor := 1.8 + 2.0/3*da*da
		// The searches along a cut resolve about 1/500 of its width of 0.25 to 0.5.
		if math.Abs(c.second-(0.8-da/3)) > 1e-3 || math.Abs(c.floor-floor) > 1e-4 {
			t.Errorf("the floor is at %+v", c)
		}
		if want := 2 * math.Sqrt((2*1.8-floor)/30); floor < 3.5 && math.Abs(c.walls[0].width()-want) > 4e-3 {
			t.Errorf("at a = %g the width is %g, want %g", c.first, c.walls[0].width(), want)
		}
	}
}

// At this optimum the two energies are as good as one, so its curvature says nothing of how far the valley runs.
func TestValleyAroundAFlatOptimumIsResolved(t *testing.T) {
	fit := fittest.Example(t, "propylene-glycol-nrtl").Fits[0]
	v := surveyValley(fit, 0, 1)
	before := slices.IndexFunc(v.cuts, func(c cut) bool { return c.first == fit.Values[0] })
	if after := len(v.cuts) - 1 - before; min(before, after) <= stepsPerSide/2 {
		t.Errorf("%d cuts lie before the optimum and %d after: %+v", before, after, v.cuts)
	}
	// It ends before it turns: up to there, one energy falls as the other rises.
	if !slices.IsSortedFunc(v.cuts, func(a, b cut) int { return cmp.Compare(b.second, a.second) }) {
		t.Errorf("the floor zigzags: %+v", v.cuts)
	}
}

func TestBandsAndIntervalsAreShown(t *testing.T) {
	run := fittest.Run(t, lineJob, "t.csv", "x,y\n1,1\n2,3\n3,2\n4,4\n5,4.4\n6,6.1\n")
	uncertainty.Assess(run)
	if err := (uncertainty.Options{Profile: true}).Explore(t.Context(), run, tasks.Local{}); err != nil {
		t.Fatal(err)
	}
	if page, plots := Render(run, Additions{}); !bytes.Contains(page, []byte("by profile")) || plots["profile-a.svg"] == nil || plots["valley.svg"] == nil {
		t.Error("the intervals, a profile or the valley is missing")
	}
	v := viewsOf(rowsOf(run, run.Job.Tables[0]))[0]
	p := newPanel(&v, v.divide())
	if err := p.traceCurves(); err != nil {
		t.Fatal(err)
	}
	band, drawn, at := run.Fits[0].Result.Bands[0], p.bands()[0], noSpan
	for i, x := range drawn.X {
		if math.Abs(x-3) < 0.02 {
			at = at.with(drawn.Y[i])
		}
	}
	// The nearest node is up to 0.02 from x = 3, on a slope of 1.
	if math.Abs(at.low-float64(band.Low[2])) > 0.03 || math.Abs(at.high-float64(band.High[2])) > 0.03 {
		t.Errorf("the band is drawn over %v, and is %v to %v", at, band.Low[2], band.High[2])
	}
}

func TestHeldOutPointsAreHollowAndTheModelHasNoSymbols(t *testing.T) {
	run := fittest.EveryKind(t)
	v := viewsOf(rowsOf(run, run.Job.Tables[0]))[0]
	p := newPanel(&v, v.divide())
	if err := p.traceCurves(); err != nil {
		t.Fatal(err)
	}
	pressures := map[bool][]float64{}
	for _, s := range p.measuredFigure().Series {
		if s.Kind == chart.Points {
			pressures[s.Hollow] = append(pressures[s.Hollow], s.Y...)
		}
	}
	if got := fmt.Sprintf("%.6g %.6g", pressures[false], pressures[true]); got != "[29 43 72 34 63] [59]" {
		t.Errorf("filled and hollow symbols are at %s", got)
	}
}

func TestABrokenPartLeavesTheRest(t *testing.T) {
	run := fittest.Run(t, lineJob, "t.csv", "x,y\n1,1\n2,3\n3,2\n4,4\n")
	run.Fits[0].Result.Bootstrap = &result.Bootstrap{Samples: [][]float64{{}}}
	page, plots := Render(run, Additions{})
	if !bytes.Contains(page, []byte("could not be drawn")) || plots["convergence.svg"] == nil || bytes.Count(page, []byte("<div")) != bytes.Count(page, []byte("</div>")) {
		t.Errorf("got\n%s", page)
	}
}

func TestALargeRunStaysSmall(t *testing.T) {
	var table strings.Builder
	table.WriteString("group,source,x,y\n")
	for i := range 30_000 {
		fmt.Fprintf(&table, "%d,s%d,%d,%.4f\n", i%50, i%41, i, float64(i)+3000*math.Sin(float64(i*i)))
	}
	for each, most := range map[string]int{"": 400_000, "each = \"group\"\n": 1_000_000} {
		page, _ := Render(fittest.Run(t, each+lineJob, "t.csv", table.String()), Additions{})
		if len(page) > most || !bytes.Contains(page, []byte("points are drawn")) {
			t.Errorf("%s%d bytes, or no word of the thinning", each, len(page))
		}
	}
}
