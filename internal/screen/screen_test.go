package screen

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/testenv"
)

func screenJob(t *testing.T, job string, files ...string) *Report {
	t.Helper()
	report, err := Screen(t.Context(), fittest.Run(t, job, files...))
	if err != nil {
		t.Fatal(err)
	}
	return report
}

func (r *Report) flagged(check Check) (lines []int) {
	for _, f := range r.Findings {
		if f.Check == check {
			lines = append(lines, f.Lines...)
		}
	}
	slices.Sort(lines)
	return slices.Compact(lines)
}

func TestFindsTheGlycolRowWhateverTheModel(t *testing.T) {
	for name, model := range map[string]string{
		"unifac, not fitted": "",
		"nrtl":               "[parameters]\nnrtl.water.propylene-glycol.b = {}\nnrtl.propylene-glycol.water.b = {}\n",
		"cpa":                "[model]\nfluid = 'cpa'\n[parameters]\nkij.water.propylene-glycol.k0 = {}\n",
	} {
		report := screenJob(t, model+"[[data]]\nfile = '$DATA/water-propylene-glycol-activity.csv'\nkind = 'water-activity'")
		if got := report.Tables[0].Doubtful; !slices.Equal(got, []int{3}) { // 20 % is on line 3
			t.Errorf("%s: doubts about lines %v", name, got)
		}
	}
}

const line = "[parameters]\na = { start = 1 }\nb = { start = 1 }\n[optimizer]\nmethod = 'least-squares'\n" +
	"[[data]]\nfile = 'd.csv'\nkind = 'formula'\nformula = 'a + b*x'"

// curved returns a table that a line misses by five times its scatter, 0.01, from four interleaved sources.
func curved(random *rand.Rand, rows int, shift func(row int) float64) string {
	text := "source,x,y\n"
	for row := range rows {
		x := (float64(row) + random.Float64()) / float64(rows)
		text += fmt.Sprintf("lab %d,%g,%g\n", row%4, x, 1+x+0.3*x*x+0.01*random.NormFloat64()+shift(row))
	}
	return text
}

func TestFalseAlarmsAndPower(t *testing.T) {
	const trials = 60
	for _, rows := range []int{10, 20, 80} {
		random, alarms, found := rand.New(rand.NewPCG(1, uint64(rows))), 0, 0
		for range trials {
			if clean := screenJob(t, line, "d.csv", curved(random, rows, func(int) float64 { return 0 })); len(clean.Tables[0].Doubtful) > 0 {
				alarms++
			}
			spoilt := screenJob(t, line, "d.csv", curved(random, rows, func(row int) float64 { return map[int]float64{rows / 2: 0.08}[row] }))
			if slices.Contains(spoilt.flagged(Outlier), rows/2+2) {
				found++
			}
		}
		t.Logf("%d rows: %d of %d clean tables flagged; %d errors of 8 sd found", rows, alarms, trials, found)
		// The design is 5 % for outliers, and sources add to it: 15 % is three binomial sd above 6 %.
		if alarms > trials*15/100 || found < trials*8/10 {
			t.Fail()
		}
	}
}

func TestFindsAShiftedSource(t *testing.T) {
	report := screenJob(t, line, "d.csv", curved(rand.New(rand.NewPCG(2, 2)), 60, func(row int) float64 { return map[int]float64{1: 0.06}[row%4] }))
	if len(report.Findings) != 1 || report.Findings[0].Check != Source || report.Findings[0].Source != "lab 1" || !strings.Contains(report.Findings[0].Text, "higher") {
		t.Errorf("%+v", report.Findings)
	}
}

func TestFindsDuplicatesAndLeverage(t *testing.T) {
	report := screenJob(t, line, "d.csv", "x,y\n1,1.1\n2,1.9\n3,3.1\n2.0,1.90\n4,3.9\n5,5.1\n6,5.9\n100,100\n")
	if !slices.Equal(report.flagged(Duplicate), []int{5}) || !slices.Equal(report.flagged(Leverage), []int{9}) || !slices.Equal(report.Tables[0].Doubtful, []int{5}) {
		t.Errorf("%+v", report.Findings)
	}
}

func TestClapeyron(t *testing.T) {
	text := "source,phases,T [K],P [MPa]\n"
	series := func(source string, enthalpy, offset float64, swap bool) {
		for i := range 8 {
			T := 275 + offset + 1.5*float64(i)
			P := 5.5 * math.Exp(-enthalpy/8.314462618*(1/T-1/280.5))
			if swap && i == 4 {
				T -= 3
			}
			text += fmt.Sprintf("%s,Lw-H-V,%.3f,%.4f\n", source, T, P)
		}
	}
	series("first", 66e3, 0, false)
	series("second", 66e3, 0.3, false)
	series("third", 66e3, 0.6, false)
	series("steep", 85e3, 0.9, false)
	series("mistyped", 66e3, 1.2, true)
	report := screenJob(t, "[[data]]\nfile = 'd.csv'\nkind = 'hydrate'\ngas = { methane = 1 }", "d.csv", text+"cold,Lw-H-V,262,1.8\n")
	for _, s := range report.Series {
		if sound := !strings.HasPrefix(s.Name, "steep") && !strings.HasPrefix(s.Name, "mistyped"); s.Passed != sound || sound && math.Abs(*s.Enthalpy/66e3-1) > 1e-3 { // the table's rounding
			t.Errorf("%s: passed is %v, ΔH/z %g", s.Name, s.Passed, *s.Enthalpy)
		}
	}
	if got := report.flagged(Clapeyron); len(report.Series) != 5 || !slices.Equal(got, []int{26, 27, 28, 29, 30, 31, 32, 33, 38}) || !slices.Equal(report.flagged(Phases), []int{42}) {
		t.Errorf("%+v", report.Findings)
	}
}

// Margules' equation satisfies Gibbs and Duhem exactly; a vapour made 4 % richer does not.
func TestPointTest(t *testing.T) {
	const job = "[model]\nliquid = 'ideal'\n[parameters]\nantoine.ethanol = { A = 20.5, B = 3000, C = 0 }\nantoine.water = { A = 20, B = 3000, C = 0 }\n" +
		"[[data]]\nfile = 'd.csv'\nkind = 'vle'\ncomponents = ['ethanol', 'water']"
	for _, bias := range []float64{0, 0.04} {
		text := "T [K],P [Pa],x ethanol,y ethanol\n"
		for x := 0.05; x < 1; x += 0.1 {
			first := x * math.Exp(10.5+(1-x)*(1-x)*(1.5+2*(0.9-1.5)*x))
			second := (1 - x) * math.Exp(10+x*x*(0.9+2*(1.5-0.9)*(1-x)))
			text += fmt.Sprintf("300,%g,%g,%g\n", first+second, x, min(first/(first+second)*(1+bias), 0.999))
		}
		report := screenJob(t, job, "d.csv", text)
		if len(report.Series) != 1 || report.Series[0].Passed != (bias == 0) || bias == 0 && *report.Series[0].MeanY > 1e-6 { // the fit's tolerance
			t.Errorf("bias %g: %+v", bias, report.Series)
		}
	}
}

func TestUnscreenedMethane(t *testing.T) {
	read := func(name string) []string {
		content, err := os.ReadFile(testenv.Outside(t, name))
		if err != nil {
			t.Fatal(err)
		}
		return strings.Split(strings.TrimSpace(string(content)), "\n")
	}
	kept := map[string]int{}
	for _, row := range read("hydrate/methane.csv") {
		kept[row]++
	}
	report := screenJob(t, "[parameters]\nkihara.methane = { sigma = {}, epsilon = {} }\n[[data]]\nfile = '$OUTSIDE/hydrate/unscreened/methane.csv'\n"+
		"kind = 'hydrate'\ngas = { methane = 1 }\nwhere = 'P < 100e6'")
	var extra, hits, sound, alarms int
	for i, row := range read("hydrate/unscreened/methane.csv")[1:] {
		var P float64
		if _, err := fmt.Sscan(row[strings.LastIndex(row, ",")+1:], &P); err != nil || P >= 100 {
			continue
		}
		count, flagged := &extra, &hits
		if kept[row]--; kept[row] >= 0 {
			count, flagged = &sound, &alarms
		}
		if *count++; slices.Contains(report.Tables[0].Doubtful, i+2) {
			*flagged++
		}
	}
	t.Logf("%d of %d extra rows found; %d of %d other rows flagged", hits, extra, alarms, sound)
	if 2*hits <= extra || 5*alarms > sound { // most of them, and not by flagging everything
		t.Fail()
	}
}
