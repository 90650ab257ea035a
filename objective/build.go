package objective

import (
	"errors"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/cacheline"
	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/thermo/params"
)

// buildModels starts an evaluator: a store, a predictor for each table, and the ties.
func (p *Problem) buildModels() (*Evaluator, error) {
	e := &Evaluator{problem: p, store: p.definition.newStore()}
	for _, data := range p.definition.Data {
		predictor, err := e.buildPredictor(data)
		if err != nil {
			return nil, err
		}
		e.tables = append(e.tables, tableModel{predictor: predictor})
	}
	var err error
	e.ties, err = compileTies(p.definition.Parameters, e.store)
	return e, err
}

// finish completes an evaluator, once the problem knows its scores and free parameters.
func (e *Evaluator) finish() error {
	e.bind(e.problem.free)
	e.residuals = cacheline.Floats(len(e.problem.terms))
	for i, s := range e.problem.scores {
		t := &e.tables[i]
		t.calculated, t.moved, t.sigma = cacheline.Floats(len(s.outputs)), cacheline.Floats(len(s.outputs)), cacheline.Floats(len(s.outputs))
		for _, shift := range s.shifts {
			predictor, err := e.buildPredictor(shift.data)
			if err != nil {
				return err
			}
			t.shifted = append(t.shifted, predictor)
		}
	}
	return nil
}

func (e *Evaluator) buildPredictor(data *Data) (predictor, error) {
	k, known := kinds[data.Kind]
	if !known {
		return nil, blame(data, unknownChoice("kind", data.Kind, Kinds()))
	}
	b := &builder{data: data, store: e.store, model: e.problem.definition.modelFor(data.Kind), predict: data.Predict}
	if b.predict == "" && k.predicts != nil {
		b.predict = k.predicts[0]
	}
	if k.predicts != nil && !slices.Contains(k.predicts, b.predict) {
		return nil, blame(data, unknownChoice("predict", b.predict, k.predicts))
	}
	for _, key := range data.kindKeys() {
		if !slices.Contains(k.keys, key) {
			return nil, blame(data, keyError(key, "%s means nothing to a %s table", key, data.Kind).fix("remove it, or change the kind"))
		}
	}
	predictor, err := k.build(b)
	return predictor, blame(data, err)
}

// kindKeys lists the keys in use that only some kinds read. Any kind may list components, since
// they also give meaning to headers such as x1.
func (d *Data) kindKeys() []string {
	var keys []string
	for key, used := range map[string]bool{
		"gas": len(d.Gas) > 0, "promoter": d.Promoter != "", "structure": d.Structure != "", "solid": d.Solid != "", "formula": d.Formula != "",
	} {
		if used {
			keys = append(keys, key)
		}
	}
	slices.Sort(keys)
	return keys
}

func unknownChoice(key, value string, choices []string) *InputError {
	return keyError(key, "%s = %q is not a choice here; did you mean %q?", key, value, fault.Nearest(value, choices)).
		fix("the choices are %s", strings.Join(choices, ", "))
}

// blame turns an error from building a table's model into an *InputError that names the table.
func blame(data *Data, err error) error {
	if err == nil {
		return nil
	}
	input, ok := errors.AsType[*InputError](err)
	if refusal, refused := errors.AsType[*params.Error](err); refused {
		input = &InputError{Path: refusal.Path, Problem: refusal.Problem, Remedy: refusal.Remedy}
	} else if !ok {
		input = &InputError{Problem: err.Error()}
	}
	input.Data = data.Name
	return input
}
