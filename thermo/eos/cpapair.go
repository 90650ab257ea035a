package eos

import (
	_ "embed"
	"fmt"
	"math"
	"strings"

	"github.com/thermofit/thermofit/thermo/internal/constants"
	"github.com/thermofit/thermofit/thermo/params"
)

//go:embed cpa-pairs.csv
var cpaPairsText string

var cpaPairsTable = constants.New(cpaPairsText, 2)

// The combining rules: CR-1 is the arithmetic mean of ε and the geometric mean of β, and Elliott's
// is the geometric mean of Δ.
const (
	ruleCR1     = "cr-1"
	ruleElliott = "elliott"
)

// bondingPair is two components whose sites can bond, or one with itself.
type bondingPair struct {
	i, j          int
	elliott       bool
	epsilon, beta *params.Param // in place of CR-1's, or nil
}

// parameters returns ε and β by CR-1. A solvating compound has no ε, so the pair gets half the solvent's.
func (p bondingPair) parameters(pure []cpaComponent) (epsilon, beta float64) {
	first, second := &pure[p.i], &pure[p.j]
	if p.epsilon != nil {
		epsilon = p.epsilon.Value
	} else {
		epsilon = (valueOrZero(first.epsilon) + valueOrZero(second.epsilon)) / 2
	}
	if p.beta != nil {
		return epsilon, p.beta.Value
	}
	return epsilon, math.Sqrt(first.beta.Value * second.beta.Value)
}

func valueOrZero(p *params.Param) float64 {
	if p == nil {
		return 0
	}
	return p.Value
}

func cpaPairPath(first, second string) string {
	return params.Path("cpa", min(first, second), max(first, second))
}

// readCPAPair reads kij.I.J and cpa.I.J. It returns one bondingPair, or none if their sites cannot bond.
func readCPAPair(store *params.Store, pure []cpaComponent, i, j int) (interaction, []bondingPair, error) {
	first, second := pure[i], pure[j]
	prefix, published := cpaPairPath(first.name, second.name), cpaPairsTable.All(min(first.name, second.name), max(first.name, second.name))
	both := first.scheme.selfAssociates() && second.scheme.selfAssociates()
	bonds := first.scheme.hasSites() && second.scheme.hasSites() && (first.scheme.selfAssociates() || second.scheme.selfAssociates())
	rule := ruleCR1
	if bonds {
		var err error
		if rule, err = readRule(store, prefix, published, both); err != nil {
			return interaction{}, nil, err
		}
	}
	// A published kij holds only with the cross association that it was fitted with.
	var row constants.Row
	for _, candidate := range published {
		if candidate.Text("rule") == rule && (candidate.Text("beta") != "") == (bonds && !both) {
			row = candidate
		}
	}
	kij := newInteraction(store, first.name, second.name, row.Default("k0"), row.Default("k1"))
	if !bonds {
		return kij, nil, nil
	}
	cross := func(key, unit string, needed bool, plausible, possible params.Range) *params.Param {
		spec := params.Spec{Path: params.Path(prefix, key), Unit: unit, Default: row.Default(key), Plausible: plausible, Possible: possible}
		if spec.Default.Source == "" {
			if !needed && !store.Has(spec.Path) {
				return nil
			}
			spec.Default.Source = "default"
		}
		return store.Number(spec)
	}
	return kij, []bondingPair{{
		i: i, j: j, elliott: rule == ruleElliott,
		epsilon: cross("epsilon", "J/mol", false, plausibleEpsilon, possibleEpsilon),
		beta:    cross("beta", "", !both, params.Range{Min: 0, Max: plausibleBeta.Max}, possibleBeta),
	}}, nil
}

// readRule reads cpa.I.J.rule, by default that of the pair's published kij.
func readRule(store *params.Store, prefix string, published []constants.Row, bothAssociate bool) (string, error) {
	elliottPossible := bothAssociate && !store.Has(params.Path(prefix, "epsilon")) && !store.Has(params.Path(prefix, "beta"))
	fallback := params.Setting{Path: params.Path(prefix, "rule"), Text: ruleCR1, Source: "default"}
	if len(published) > 0 && elliottPossible {
		fallback.Text, fallback.Source = published[0].Text("rule"), published[0].Text("source")
	}
	text := store.Setting(fallback, "").Text
	switch strings.ToLower(text) {
	case ruleCR1, "cr1":
		return ruleCR1, nil
	case ruleElliott, "ecr":
		if elliottPossible {
			return ruleElliott, nil
		}
		return "", &params.Error{
			Path:    fallback.Path,
			Problem: "Elliott's rule needs two compounds that self-associate, and takes no cross epsilon or beta",
			Remedy:  fmt.Sprintf("set %s = %q", fallback.Path, ruleCR1),
		}
	}
	return "", &params.Error{Path: fallback.Path, Problem: fmt.Sprintf("%q is not a combining rule", text), Remedy: fmt.Sprintf("choose %q or %q", ruleCR1, ruleElliott)}
}
