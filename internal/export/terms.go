package export

import (
	"math"
	"slices"
	"strings"

	"gonum.org/v1/gonum/mat"

	"github.com/thermofit/thermofit/thermo/params"
)

// term is a function of temperature.
type term int

const (
	constant term = iota
	inverse
	inverseSquare
	logarithm
	linear
	termCount
)

func (t term) at(T float64) float64 {
	return [termCount]float64{1, 1 / T, 1 / (T * T), math.Log(T), T}[t]
}

// terms is a form: the functions that a target has a coefficient for.
type terms []term

// spell writes a form with its coefficients' keys, such as "a + b/T".
func (form terms) spell(keys [termCount]string) string {
	var words []string
	for _, t := range form {
		words = append(words, keys[t]+[termCount]string{"", "/T", "/T²", " ln T", " T"}[t])
	}
	return strings.Join(words, " + ")
}

// series is a coefficient for each term.
type series [termCount]float64

func (s series) at(T float64) (sum float64) {
	for t, coefficient := range s {
		sum += coefficient * term(t).at(T)
	}
	return sum
}

// beyond returns the non-zero terms that a form lacks.
func (s series) beyond(form terms) (lacking terms) {
	for t := range termCount {
		if s[t] != 0 && !slices.Contains(form, t) {
			lacking = append(lacking, t)
		}
	}
	return lacking
}

// nodes returns n temperatures from one end of a span to the other. They are Chebyshev's, so that
// least squares on them comes close to the smallest worst error.
func nodes(span params.Range, n int) []float64 {
	if span.Min == span.Max {
		return []float64{span.Min}
	}
	T := make([]float64, n)
	for i := range T {
		T[i] = middle(span) - (span.Max-span.Min)/2*math.Cos(math.Pi*float64(i)/float64(n-1))
	}
	return T
}

const fitNodes, checkNodes = 21, 101

func middle(span params.Range) float64 { return (span.Min + span.Max) / 2 }

// fit returns the series of this form that is closest to f over a span. Where the span is too narrow
// to tell the terms apart, as a single temperature is, the last ones stay zero.
func (form terms) fit(f func(T float64) float64, span params.Range) (fitted series) {
	const worstCondition = 1e10 // of the scaled columns; leaves six digits after cancellation
	T := nodes(span, fitNodes)
	values := mat.NewVecDense(len(T), nil)
	for i := range T {
		values.SetVec(i, f(T[i]))
	}
	for n := min(len(form), len(T)); n > 0; n-- {
		design := mat.NewDense(len(T), n, nil)
		design.Apply(func(i, j int, _ float64) float64 { return form[j].at(T[i]) / form[j].at(middle(span)) }, design)
		var scaled mat.VecDense
		if mat.Cond(design, 2) < worstCondition && scaled.SolveVec(design, values) == nil {
			for j, t := range form[:n] {
				fitted[t] = scaled.AtVec(j) / t.at(middle(span))
			}
			break
		}
	}
	return fitted
}

// worst returns the largest size of a deviation over a span.
func worst(deviation func(T float64) float64, span params.Range) (largest float64) {
	for _, T := range nodes(span, checkNodes) {
		largest = max(largest, math.Abs(deviation(T)))
	}
	return largest
}

// fitExponential returns A and B of the A exp(B/T) that is closest in ratio to a positive f over a
// span. At a single temperature it has f's value and slope.
func fitExponential(f func(T float64) float64, span params.Range) (A, B float64) {
	const narrowest = 0.02 // K
	if span.Max-span.Min < narrowest {
		span = params.Range{Min: middle(span) - narrowest/2, Max: middle(span) + narrowest/2}
	}
	line := terms{constant, inverse}.fit(func(T float64) float64 { return math.Log(f(T)) }, span)
	return math.Exp(line[constant]), line[inverse]
}
