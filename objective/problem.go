package objective

import (
	"fmt"
	"slices"
	"sync"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// Problem is a checked Definition. Goroutines may share it.
type Problem struct {
	definition Definition
	free       []Free
	scores     []*score // one per table
	terms      []Term
	paths      []string
	warnings   []string
	citations  []string

	lock   sync.Mutex
	spares []*Evaluator // built, and in nobody's hands
}

// Term says what one residual stands for.
type Term struct {
	Table, Row, Output int  // Table is -1 for a prior, whose parameter is Free()[Output]
	Dependent          bool // it repeats what the row's other terms say; see Output
}

// New checks a definition, whose tables must not change afterwards. Mistakes in it are an *InputError.
func New(definition Definition) (*Problem, error) {
	p := &Problem{definition: definition}
	e, err := p.buildModels()
	if err != nil {
		return nil, err
	}
	if err := checkParameters(definition, e.store); err != nil {
		return nil, err
	}
	for i, data := range definition.Data {
		s, err := newScore(data, e.tables[i].outputs(), e.store)
		if err != nil {
			return nil, blame(data, err)
		}
		p.scores = append(p.scores, s)
		p.terms = s.appendTerms(p.terms, i)
	}
	p.paths = readPaths(e.store)
	p.warnings, p.citations = slices.Clone(e.store.Warnings()), slices.Clone(e.store.Citations())
	if p.free, err = freeParameters(definition, e); err != nil {
		return nil, err
	}
	for i, free := range p.free {
		if free.Prior != nil {
			p.terms = append(p.terms, Term{Table: -1, Output: i})
		}
	}
	if err := e.finish(); err != nil {
		return nil, err
	}
	p.Release(e)
	return p, nil
}

// NewEvaluator returns an evaluator for one goroutine.
func (p *Problem) NewEvaluator() *Evaluator {
	if e := p.takeSpare(); e != nil {
		return e
	}
	e, err := p.buildModels()
	if err == nil {
		err = e.finish()
	}
	if err != nil {
		panic("objective: a table changed after New: " + err.Error())
	}
	return e
}

// Release hands back an evaluator that is no longer needed, so that NewEvaluator can reuse it with
// all that it has tabulated. It is optional.
func (p *Problem) Release(e *Evaluator) {
	e.SetRowWeights(nil)
	p.lock.Lock()
	defer p.lock.Unlock()
	p.spares = append(p.spares, e)
}

func (p *Problem) takeSpare() (e *Evaluator) {
	p.lock.Lock()
	defer p.lock.Unlock()
	if n := len(p.spares); n > 0 {
		e, p.spares = p.spares[n-1], p.spares[:n-1]
	}
	return e
}

// Determined returns an *InputError if there are fewer measured values and priors than fitted parameters.
func (p *Problem) Determined() error {
	measured := 0
	for _, term := range p.terms {
		if !term.Dependent {
			measured++
		}
	}
	if measured >= len(p.free) {
		return nil
	}
	return &InputError{
		Path:    p.free[len(p.free)-1].Path,
		Problem: fmt.Sprintf("there are fewer measured values to fit (%d) than parameters (%d)", measured, len(p.free)),
		Remedy:  "add data, fix a parameter, or give one a prior; and check that where and test leave enough rows",
	}
}

// Definition returns what p was made from.
func (p *Problem) Definition() Definition { return p.definition }

// Model returns the model choices for a table, with the defaults filled in.
func (p *Problem) Model(table int) thermo.Model {
	return p.definition.modelFor(p.definition.Data[table].Kind)
}

// Free returns the fitted parameters, in the definition's order.
func (p *Problem) Free() []Free { return p.free }

// Paths returns every path that the models read.
func (p *Problem) Paths() []string { return p.paths }

// Terms describes the residuals: those of the training rows, table by table, then the priors.
func (p *Problem) Terms() []Term { return p.terms }

// Outputs returns what is calculated for a table.
func (p *Problem) Outputs(table int) []Output { return p.scores[table].outputs }

// Scoring returns the names of the residual of a table's output, and of the table's loss.
func (p *Problem) Scoring(table, output int) (residual, loss string) {
	s := p.scores[table]
	return residualNames[s.residuals[output]], lossNames[s.loss.shape]
}

// Kinked reports whether any table's loss has a corner.
func (p *Problem) Kinked() bool {
	return slices.ContainsFunc(p.scores, func(s *score) bool { return s.loss.shape == absoluteLoss })
}

// Warnings returns what the user must know about the tables and the models.
func (p *Problem) Warnings() []string { return p.warnings }

// Citations returns the references of the models in use.
func (p *Problem) Citations() []string { return p.citations }

// Number is a value that the models read.
type Number struct {
	Path, Unit, Source string
	Value              float64
}

// Numbers returns every number and setting that the models read, given the fitted parameters' values.
func (e *Evaluator) Numbers(values []float64) ([]Number, []params.Setting) {
	e.setValues(values)
	var numbers []Number
	for _, p := range e.store.Read() {
		numbers = append(numbers, Number{Path: p.Path, Unit: p.Unit, Source: p.Source, Value: p.Value})
	}
	return numbers, e.store.Settings()
}
