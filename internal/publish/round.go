package publish

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/objective"
)

// tolerance is how far rounding may move a table's residuals, as a share of their mean size.
const tolerance = 0.005

// Round prints a fit's parameters down to the second digit of their standard errors (or to four digits, where there
// is none). Correlated parameters need more: digits are added to all until the printed values reproduce the fit.
func Round(fit *fitting.Fit) []string {
	if len(fit.Values) == 0 {
		return nil
	}
	e := fit.Problem.NewEvaluator()
	defer fit.Problem.Release(e)
	exact := e.Calculate(fit.Values)
	texts, values := make([]string, len(fit.Values)), make([]float64, len(fit.Values))
	for extra := 0; ; extra++ {
		for i, entry := range fit.Result.Parameters {
			texts[i] = roundAt(entry.Value.Value, lastDigit(entry.Value)-extra)
			values[i], _ = strconv.ParseFloat(texts[i], 64) // roundAt wrote it
		}
		if slices.Equal(values, fit.Values) || reproduces(e.Calculate(values), exact, fit.Problem) {
			return texts
		}
	}
}

func magnitude(value float64) int { return int(math.Floor(math.Log10(math.Abs(value)))) }

// lastDigit returns the power of ten down to which a parameter is worth printing.
func lastDigit(p result.Parameter) int {
	switch {
	case p.Value == 0:
		return 0
	case p.Stderr.Exists() && p.Stderr > 0:
		return min(magnitude(float64(p.Stderr)), magnitude(p.Value)) - 1
	}
	return magnitude(p.Value) - 3
}

// roundAt writes a number down to the digit at a power of ten, with no more digits than it has.
func roundAt(value float64, power int) string {
	if value == 0 {
		return "0"
	}
	const all = 17
	digits := min(max(magnitude(value)-power+1, 1), all)
	text := strconv.FormatFloat(value, 'e', digits-1, 64)
	if size := math.Abs(value); size >= 1e-4 && size < 1e8 && digits < all {
		rounded, _ := strconv.ParseFloat(text, 64) // FormatFloat wrote it
		return strconv.FormatFloat(rounded, 'f', max(0, digits-1-magnitude(value)), 64)
	}
	mantissa, exponent, _ := strings.Cut(text, "e")
	n, _ := strconv.Atoi(exponent)
	return mantissa + "e" + strconv.Itoa(n)
}

// reproduces reports whether the same points are solved, with nearly the same residuals in every output.
// The rows that were fitted and those that were held out must each be reproduced.
func reproduces(rounded, exact *objective.Evaluation, problem *objective.Problem) bool {
	for table, points := range exact.Tables {
		if !slices.Equal(points.Solved, rounded.Tables[table].Solved) {
			return false
		}
		data := problem.Definition().Data[table]
		for k, residuals := range points.Residuals {
			var size, change [2]float64
			for row, r := range residuals {
				role := 0
				if data.IsTest(row) {
					role = 1
				}
				if !math.IsNaN(r) {
					size[role] += math.Abs(r)
					change[role] += math.Abs(rounded.Tables[table].Residuals[k][row] - r)
				}
			}
			if !(change[0] <= tolerance*size[0] && change[1] <= tolerance*size[1]) {
				return false
			}
		}
	}
	return true
}
