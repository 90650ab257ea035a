// Package linear approximates a fit near its optimum, and says how precisely that fixes any function of
// the parameters.
//
// The estimate solves Σ w ψ(r) J = 0, where ψ is half the derivative of the loss and J a residual's
// gradient. Its covariance is A⁻¹ B A⁻¹ with A = Σ w E[ψ′] JᵀJ and B = Σ w² E[ψ²] JᵀJ (Huber 1981), the
// means being taken over each table and quantity. For one table and squares that is s² (JᵀJ)⁻¹.
// A prior is one more observation, of known variance. Gradients are in the optimiser's variables.
package linear

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/objective"
)

// Model is a fit, linearised.
type Model struct {
	Variables    []float64
	Weights      [][]float64 // zero for the unsolved rows, which take no part; nil if there is none
	Objective    float64     // with those weights
	Observations []Observation
	Strata       []*Stratum
	Gradients    [][]float64 // of each parameter's value
	Rough        bool        // some derivative could not be taken, because points turn unsolved on both sides

	fit   *fitting.Fit
	steps []float64 // that suit each variable
	noise float64   // the largest relative error of a derivative
	basis
}

// Observation is a residual of a solved training row, or a prior.
type Observation struct {
	objective.Term
	Residual float64
	Gradient []float64
	Leverage float64
	Stratum  *Stratum

	term int
}

// New linearises a fit that has parameters.
func New(fit *fitting.Fit) *Model {
	e := fit.Problem.NewEvaluator()
	defer fit.Problem.Release(e)
	m := &Model{fit: fit, Variables: Variables(fit.Problem, fit.Values)}
	residuals := slices.Clone(e.Residuals(m.Variables))
	m.observe(e, residuals)
	m.differentiate(e, residuals)
	m.mergeDependents()
	m.stratify()
	// Leverages settle each stratum's degrees of freedom, and those its curvature, on which they depend.
	for range min(2, len(m.Strata)) {
		m.measureStrata(e)
		m.decompose()
	}
	m.measureStrata(e)
	m.borrowScatter()
	return m
}

// Variables returns the optimiser's variables at some values, kept within their bounds against rounding.
func Variables(problem *objective.Problem, values []float64) []float64 {
	e := problem.NewEvaluator()
	defer problem.Release(e)
	variables := e.Variables(values)
	for j, free := range problem.Free() {
		variables[j] = min(max(variables[j], free.Lower), free.Upper)
	}
	return variables
}

func (m *Model) observe(e *objective.Evaluator, residuals []float64) {
	terms := m.fit.Problem.Terms()
	m.Observations = make([]Observation, 0, len(terms))
	for i, r := range residuals {
		if !e.Unsolved(i, r) {
			loss, _ := e.Loss(i, r)
			m.Observations, m.Objective = append(m.Observations, Observation{Term: terms[i], Residual: r, term: i}), m.Objective+loss
			continue
		}
		if m.Weights == nil {
			m.Weights = fitting.UnitWeights(m.fit.Problem)
		}
		m.Weights[terms[i].Table][terms[i].Row], residuals[i] = 0, 0
	}
}

func (m *Model) differentiate(e *objective.Evaluator, centre []float64) {
	e.SetRowWeights(m.Weights)
	defer e.SetRowWeights(nil)
	residuals := func(x []float64) []float64 {
		values := e.Residuals(x)
		for i, r := range values {
			if e.Unsolved(i, r) {
				return nil
			}
		}
		return slices.Clone(values)
	}
	p := len(m.Variables)
	storage := make([]float64, p*len(m.Observations))
	for i := range m.Observations {
		m.Observations[i].Gradient = storage[i*p : (i+1)*p]
	}
	m.Gradients = zeros(p, p)
	for j, free := range m.fit.Problem.Free() {
		s := differentiate(residuals, m.Variables, centre, j, free)
		m.steps, m.Rough = append(m.steps, s.step), m.Rough || s.values == nil
		if s.noise < lostInNoise {
			m.noise = max(m.noise, s.noise)
			for _, o := range m.Observations {
				o.Gradient[j] = s.values[o.term]
			}
		}
		for i, value := range differentiate(e.Values, m.Variables, e.Values(m.Variables), j, free).values {
			m.Gradients[i][j] = value
		}
	}
}

// mergeDependents makes one observation of a binary's two relative residuals, which are multiples of one
// deviation. With more components the dependent term stays, and is not counted.
func (m *Model) mergeDependents() {
	kept := m.Observations[:0]
	for start := 0; start < len(m.Observations); {
		end := start + 1
		for end < len(m.Observations) && m.sameMeasurement(m.Observations[start], m.Observations[end]) {
			end++
		}
		block := m.Observations[start:end]
		if start = end; len(block) != 2 || block[0].Dependent == block[1].Dependent {
			kept = append(kept, block...)
			continue
		}
		own, other := block[0], block[1]
		if own.Dependent {
			own, other = other, own
		}
		norm := 2.0
		if _, loss := m.fit.Problem.Scoring(own.Table, own.Output); loss == "absolute" {
			norm = 1
		}
		own.Residual = math.Copysign(floats.Norm([]float64{own.Residual, other.Residual}, norm), own.Residual)
		for j, g := range own.Gradient {
			own.Gradient[j] = math.Copysign(floats.Norm([]float64{g, other.Gradient[j]}, norm), g)
		}
		kept = append(kept, own)
	}
	m.Observations = kept
}

func (m *Model) sameMeasurement(a, b Observation) bool {
	if a.Table < 0 || a.Table != b.Table || a.Row != b.Row {
		return false
	}
	outputs := m.fit.Problem.Outputs(a.Table)
	return outputs[a.Output].Quantity == outputs[b.Output].Quantity
}

// Freedom returns the number of independent observations, priors included, less that of the
// combinations of parameters that they fix.
func (m *Model) Freedom() int {
	count := 0
	for _, s := range m.Strata {
		count += s.Count
	}
	return max(0, count-m.Rank())
}

// Sensitivities returns the gradient of each number that calculate gives for the parameters' values.
// A gradient holds NaN where the number does not exist nearby.
func (m *Model) Sensitivities(calculate func(values []float64) []float64) [][]float64 {
	e := m.fit.Problem.NewEvaluator()
	defer m.fit.Problem.Release(e)
	f := func(x []float64) []float64 { return calculate(e.Values(x)) }
	centre := f(m.Variables)
	gradients := zeros(len(centre), len(m.Variables))
	for j, free := range m.fit.Problem.Free() {
		for i, value := range difference(f, m.Variables, centre, j, free, m.steps[j]).values {
			// Rounding alone must not make a number depend on a variable that the data leave free.
			if negligible := 1e-13 * math.Abs(centre[i]) / m.steps[j]; !(math.Abs(value) < negligible) {
				gradients[i][j] = value
			}
		}
	}
	return gradients
}

func zeros(rows, columns int) [][]float64 {
	storage, matrix := make([]float64, rows*columns), make([][]float64, rows)
	for i := range matrix {
		matrix[i] = storage[i*columns : (i+1)*columns]
	}
	return matrix
}
