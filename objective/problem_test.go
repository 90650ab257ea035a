package objective

import (
	"math"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"
)

// proportional is y = formula on three points.
func proportional(formula string, edit func(*Data)) *Data {
	data := &Data{Name: "d", Kind: "formula", Formula: formula, Rows: 3, Columns: []Column{
		{Quantity: "x", Values: []float64{1, 2, 4}},
		{Quantity: "y", Values: []float64{4, 4, 5}, Sigma: []float64{1, 2, 0.5}},
	}}
	if edit != nil {
		edit(data)
	}
	return data
}

func mustEvaluator(t *testing.T, parameters []Parameter, tables ...*Data) *Evaluator {
	t.Helper()
	problem, err := New(Definition{Parameters: parameters, Data: tables})
	if err != nil {
		t.Fatal(err)
	}
	return problem.NewEvaluator()
}

// With k = 2 the deviations are -2, 0 and 3; each sum below is written out from its definition.
func TestObjectiveOfEachResidualAndLoss(t *testing.T) {
	for name, c := range map[string]struct {
		edit func(*Data)
		want float64
	}{
		"squares":  {nil, 13},
		"absolute": {func(d *Data) { d.Loss = "absolute" }, 5},
		"huber":    {func(d *Data) { d.Loss, d.Scale = "huber", 2.5 }, 4 + 2*2.5*3 - 2.5*2.5},
		"soft-l1":  {func(d *Data) { d.Loss, d.Scale = "soft-l1", 2 }, 8 * (math.Sqrt(2) + math.Sqrt(3.25) - 2)},
		"cauchy":   {func(d *Data) { d.Loss, d.Scale = "cauchy", 2 }, 4 * math.Log(2*3.25)},
		"relative": {func(d *Data) { d.Residual = "relative" }, 0.25 + 0.36},
		"log":      {func(d *Data) { d.Residual, d.Loss = "log", "absolute" }, math.Log(2 * 1.6)},
		"sigma":    {func(d *Data) { d.Residual = "sigma" }, 4 + 36},
		"both variables": {
			func(d *Data) { d.Residual, d.Columns[0].Sigma = "sigma", []float64{1, 1, 1} },
			4/(1+4.0) + 9/(0.25+4),
		},
		"weight": {func(d *Data) { d.Weight = 3 }, 39},
		"test":   {func(d *Data) { d.Test = []bool{true, false, false} }, 9},
	} {
		e := mustEvaluator(t, []Parameter{{Path: "k", Fit: &Fit{}}}, proportional("k*x", c.edit))
		for _, got := range []float64{e.Objective([]float64{2}), e.Evaluate([]float64{2}).Objective} {
			if math.Abs(got/c.want-1) > 1e-13 { // rounding
				t.Errorf("%s: objective %.15g, want %.15g", name, got, c.want)
			}
		}
	}
}

func TestPriorsTiesAndTablesAddUp(t *testing.T) {
	second := proportional("j*x", func(d *Data) { d.Name = "e" })
	e := mustEvaluator(t, []Parameter{
		{Path: "j", Equals: "half*2"}, {Path: "half", Equals: "k-1.5"},
		{Path: "k", Fit: &Fit{Prior: &Prior{Mean: 3, SD: 0.5}}},
	}, proportional("k*x", nil), second)
	if got, want := e.Objective([]float64{2}), 13.0+(9+4+1)+4; got != want {
		t.Errorf("objective %g, want %g", got, want)
	}
}

func TestTiesTellHyphensFromMinusSigns(t *testing.T) {
	e := mustEvaluator(t, []Parameter{
		{Path: "kihara.carbon-dioxide.a", Value: 7}, {Path: "chen-guo.1,4-dioxane.sII.B", Value: 2}, {Path: "b", Value: 1},
		{Path: "k", Equals: `kihara.CO2.a-chen-guo."1,4-dioxane".sII.B-1e-1*10-b-kihara.carbon-dioxide.a/7`},
	}, proportional("k*x", nil))
	if got := e.Objective(nil); got != 13 {
		t.Errorf("objective %g, want that of k = 2", got)
	}
}

func TestRowWeights(t *testing.T) {
	e := mustEvaluator(t, []Parameter{{Path: "k", Value: 2}}, proportional("k*x", nil))
	e.SetRowWeights([][]float64{{3, 1, 0}})
	if got := e.Objective(nil); got != 12 {
		t.Errorf("objective %g, want 12", got)
	}
}

func TestAnUnsolvedPointCostsMoreThanAnySolvedOne(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		limit := rapid.Float64Range(1e-6, 1e12).Draw(t, "limit")
		r, gap := rapid.Float64Range(-1e290, 1e290).Draw(t, "r"), rapid.Float64Range(0, 1e6).Draw(t, "gap")
		l := loss{lossShape(rapid.IntRange(0, len(lossNames)-1).Draw(t, "loss")), limit / ceiling}
		solved, _ := l.at(squeeze(r, limit))
		near, _ := l.at(penalty(gap, limit))
		far, _ := l.at(penalty(2*gap+1, limit))
		if !(solved < near && near < far) {
			t.Fatalf("solved %g, nearly solved %g, far from solved %g", solved, near, far)
		}
	})
}

func TestUnsolvedPointsAreMarked(t *testing.T) {
	e := mustEvaluator(t, []Parameter{{Path: "k", Value: 1.5}}, proportional("sqrt(x - k)", nil))
	points := e.Evaluate(nil).Tables[0]
	if !slices.Equal(points.Solved, []bool{false, true, true}) || !math.IsNaN(points.Calculated[0][0]) || !e.Unsolved(0, e.Residuals(nil)[0]) {
		t.Errorf("got %+v", points)
	}
}

func TestLogarithmicBoundsAreMetExactly(t *testing.T) {
	e := mustEvaluator(t, []Parameter{{Path: "k", Fit: &Fit{Min: new(3e-7), Max: new(70.0), Log: true}}}, proportional("k*x", nil))
	free := e.problem.Free()[0]
	if low, high := e.Values([]float64{free.Lower})[0], e.Values([]float64{free.Upper})[0]; low != 3e-7 || high != 70 {
		t.Errorf("the bounds come back as %g and %g", low, high)
	}
}

func TestBadDefinitions(t *testing.T) {
	for want, parameters := range map[string][]Parameter{
		"circle":             {{Path: "k", Equals: "j"}, {Path: "j", Equals: "k"}},
		"there is no q":      {{Path: "k", Equals: "q"}},
		"never reads kk":     {{Path: "kk", Value: 1}},
		"k = ...":            nil,
		"outside its bounds": {{Path: "k", Fit: &Fit{Max: new(1.0), Start: new(2.0)}}},
		"not above zero":     {{Path: "k", Fit: &Fit{Min: new(-1.0), Max: new(1.0), Log: true}}},
	} {
		_, err := New(Definition{Parameters: parameters, Data: []*Data{proportional("k*x", nil)}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
