package screen

import (
	"cmp"
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"

	"github.com/thermofit/thermofit/internal/predict"
	"github.com/thermofit/thermofit/internal/summary"
	"github.com/thermofit/thermofit/thermo"
)

// By Clausius and Clapeyron, d ln P/d(1/T) = -ΔH/(z R) along a three-phase line of fixed composition.
// The enthalpy of dissociation is positive and varies slowly, so P rises with T, 1/T is almost linear in
// ln P, and all sources must find the same slope.

const (
	icePoint    = 273.15 // K
	thermometry = 0.1    // K: what a careful dissociation temperature is good to
	gasLike     = 100e6  // Pa: above it the volume change may vanish, and the line turn back
)

// checkPhases flags labels that the temperature contradicts.
func (s *screening) checkPhases() {
	if s.data.Phases == nil {
		return
	}
	const fall = 1e-7 // K/Pa: a generous measure of how pressure and dissolved gas lower the melting point
	T, P := predict.T.In(s.data), predict.P.In(s.data)
	pure := predict.Variables(s.data, predict.Liquid...) == nil
	for _, row := range s.rowsWhere(func(int) bool { return true }) {
		switch phases := strings.Split(strings.ToUpper(s.data.Phases[row]), "-"); {
		case slices.Contains(phases, "I") && T[row] > icePoint+3*thermometry:
			s.flag(Phases, []int{row}, "labelled %s at %s, where ice melts", s.data.Phases[row], s.reading(predict.T, row))
		case pure && slices.Contains(phases, "LW") && T[row] < icePoint-2-fall*P[row]: // CO2 takes off nearly 2 K
			s.flag(Phases, []int{row}, "labelled %s at %s, where water freezes: it is supercooled, or the label is wrong", s.data.Phases[row], s.reading(predict.T, row))
		}
	}
}

func (s *screening) checkClapeyron() {
	const fewest = 4
	T, P := predict.T.In(s.data), predict.P.In(s.data)
	compositions := predict.Variables(s.data, "x", "w", "m", "y")
	branch := func(row int) string {
		switch {
		case s.data.Phases != nil && s.data.Phases[row] != "":
			return s.data.Phases[row]
		case T[row] < icePoint && predict.Variables(s.data, predict.Liquid...) == nil:
			return "below the ice point"
		}
		return ""
	}
	line := cloud{positions: make([][]float64, s.data.Rows), values: make([]float64, s.data.Rows), classes: make([]string, s.data.Rows)}
	for row := range line.values {
		line.positions[row], line.values[row] = []float64{math.Log(P[row])}, 1/T[row]
	}
	// A line with a second liquid and no vapour is almost vertical, and the equation in this form does not hold.
	rows := s.rowsWhere(func(row int) bool {
		phases := strings.ToUpper(branch(row))
		return P[row] <= gasLike && (!strings.Contains(phases, "-") || strings.Contains(phases, "V"))
	})
	for _, curve := range s.gather(rows, branch, compositions) {
		for _, series := range s.gather(curve, func(row int) string { return s.label("source", row) }, nil) {
			if len(series) < fewest {
				continue
			}
			details := []string{branch(series[0])}
			for _, v := range compositions {
				if values := v.In(s.data); len(details) < 3 && slices.Min(values) != slices.Max(values) {
					details = append(details, s.reading(v, series[0]))
				}
			}
			s.testSeries(line, series, curve, s.seriesName(series[0], details...))
		}
	}
}

func (s *screening) testSeries(line cloud, series, curve []int, name string) {
	slices.SortStableFunc(series, func(a, b int) int { return cmp.Compare(line.positions[a][0], line.positions[b][0]) })
	var lnP, inverse []float64
	for _, row := range series {
		lnP, inverse = append(lnP, line.positions[row][0]), append(inverse, line.values[row])
	}
	_, slope := stat.LinearRegression(lnP, inverse, nil, false)
	T := 1 / stat.Mean(inverse, nil)
	if span := T * T * (floats.Max(inverse) - floats.Min(inverse)); span < 10*thermometry || lnP[0] == lnP[len(lnP)-1] || slope == 0 {
		return // replicates, or too short a stretch to have a slope
	}
	misses := line.misses(series)
	enthalpy, scatter := -thermo.R/slope, floats.Norm(misses, 2)/math.Sqrt(float64(len(misses)))
	findings := len(s.report.Findings)
	if slope > 0 {
		s.flag(Clapeyron, series, "P falls as T rises, which would make the enthalpy of dissociation negative")
	} else {
		s.findReversals(series, misses)
		s.compareSlope(line, series, curve, slope)
	}
	if typical := spread(misses); typical > 5*thermometry && slope < 0 {
		s.flag(Clapeyron, series, "the points scatter by %s K about a smooth curve of ln P against 1/T", summary.Digits(typical, 2))
	}
	s.report.Series = append(s.report.Series, Series{
		Place: s.place, Check: Clapeyron, Name: name, Lines: s.lines(series), Passed: len(s.report.Findings) == findings, Enthalpy: &enthalpy, ScatterT: &scatter,
	})
}

// misses returns by how many kelvin each point of a series lies off the curve through the others.
func (c cloud) misses(series []int) []float64 {
	misses, reference := make([]float64, len(series)), thinned(series)
	for i, row := range series {
		if e := c.curveAt(row, reference); e.neighbours != nil {
			misses[i] = (e.value - c.values[row]) / (c.values[row] * c.values[row]) / e.inflation
		}
	}
	return misses
}

// curveAt is estimate with at least a straight line, however few the points.
func (c cloud) curveAt(point int, reference []int) estimate {
	e := c.estimate(point, reference, true, func(int) bool { return true })
	if e.terms != 1 {
		return e
	}
	var design [][]float64
	for _, other := range e.neighbours {
		design = append(design, []float64{1, c.positions[other][0] - c.positions[point][0]})
	}
	coefficients, variance := c.regress(design, e.neighbours, slices.Repeat([]float64{1}, len(design)))
	return estimate{value: coefficients[0], inflation: math.Sqrt(1 + variance), neighbours: e.neighbours, terms: 2}
}

// findReversals flags, of two points between which T falls as P rises, the one further off the curve.
func (s *screening) findReversals(series []int, misses []float64) {
	T, flagged := predict.T.In(s.data), -1
	for i := 1; i < len(series); i++ {
		blamed, other := i, i-1
		if math.Abs(misses[other]) > math.Abs(misses[blamed]) {
			blamed, other = other, blamed
		}
		if fall := T[series[i-1]] - T[series[i]]; fall > 5*thermometry && blamed != flagged {
			flagged = blamed
			s.flag(Clapeyron, series[blamed:blamed+1], "between here and line %d, T falls by %s K as P rises", s.part.Line(series[other]), summary.Digits(fall, 2))
		}
	}
}

// compareSlope flags a series that crosses the other sources' curve: its slope differs by a tenth and by four
// standard errors, and that makes for five times the thermometry over its length.
func (s *screening) compareSlope(line cloud, series, curve []int, slope float64) {
	source := s.label("source", series[0])
	others := thinned(slices.DeleteFunc(slices.Clone(curve), func(row int) bool { return s.label("source", row) == source }))
	var lnP, gaps []float64
	for _, row := range thinned(series) {
		if e := line.curveAt(row, others); e.neighbours != nil && line.surrounded(row, e.neighbours) {
			lnP, gaps = append(lnP, line.positions[row][0]), append(gaps, line.values[row]-e.value)
		}
	}
	if len(gaps) < 4 {
		return
	}
	_, tilt := stat.LinearRegression(lnP, gaps, nil, false)
	r := stat.Correlation(lnP, gaps, nil)
	t := math.Abs(r) * math.Sqrt(float64(len(gaps)-2)/(1-r*r))
	T := 1 / line.values[series[0]]
	if share := -tilt / slope; math.Abs(share) > 0.1 && t > 4 && math.Abs(tilt)*(lnP[len(lnP)-1]-lnP[0])*T*T > 5*thermometry {
		direction := "higher"
		if share < 0 {
			direction = "lower"
		}
		s.flag(Clapeyron, series, "its slope gives an enthalpy of dissociation %s %% %s than the other sources' at the same pressures", summary.Digits(100*math.Abs(share), 2), direction)
	}
}
