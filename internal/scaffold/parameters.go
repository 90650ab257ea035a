package scaffold

import (
	"bytes"
	"slices"

	"github.com/thermofit/thermofit/configs"
	"github.com/thermofit/thermofit/thermo/components"
)

const gasSet = "gas-hydrates-1"

// fromGasSet reports whether the built-in set for natural gases has every compound of a hydrate table.
func (w *writer) fromGasSet() bool {
	set, _ := configs.Set(gasSet)
	return w.kind == "hydrate" && w.promoter == "" && !slices.ContainsFunc(appendNew(w.named("x", "w", "m"), w.compounds...), func(name string) bool {
		return !isUnknown(name) && !bytes.Contains(set, []byte("\ncomponent."+key(name)+"."))
	})
}

// parameters writes the usual model and parameters for the kind of data.
func (w *writer) parameters() {
	byEquationOfState := w.kind == "solid" || w.kind == "vle" && slices.ContainsFunc(w.compounds, isGas)
	if w.kind == "liquid-density" {
		w.line("\n[model]\nfluid = \"pr\"  # pr, srk or cpa")
	} else if byEquationOfState {
		w.line("\n[model]\nfluid = \"pr\"  # pr, srk, ppr78, psrk or cpa\nliquid = \"fluid\"  # the equation of state for every phase")
	}
	w.line("\n[parameters]  # a number is fixed; {} is fitted in its plausible range; { min = 1, max = 2, start = 1.5 } in yours")
	switch {
	case w.kind == "formula":
		w.line("b1 = { start = 1 }\nb2 = { start = 1 }")
		return
	case w.promoter != "":
		w.line("kihara.%s = { sigma = {}, epsilon = {} }", key(w.promoter))
	case w.fromGasSet():
		w.comment("With nothing to fit, the job scores %s on the table. To refit a guest in a cage:", gasSet)
		w.comment("kihara.%s.51264.epsilon = {}  # the large cage of sII; that of sI is 51262", key(w.compounds[0]))
	case w.kind == "hydrate":
		w.line("kihara.%s = { sigma = {}, epsilon = {} }  # CHECK: the guest to fit", key(w.compounds[0]))
		w.comment("A guest that is not built in needs its core radius too: kihara.NAME.a, in Å.")
	case w.kind == "vapor-pressure":
		w.line("antoine.%s = { A = {}, B = {}, C = {} }  # ln(P/Pa) = A - B/(T/K + C)", key(w.compounds[0]))
	case w.kind == "liquid-density":
		w.line("component.%s.Pc = {}  # CHECK: an effective value that matches the density", key(w.compounds[0]))
	case byEquationOfState:
		w.pairs(func(i, j string) { w.line("kij.%s.%s.k0 = {}", i, j) })
	default:
		w.pairs(func(i, j string) { w.line("nrtl.%[1]s.%[2]s.b = {}  # tau = a + b/T\nnrtl.%[2]s.%[1]s.b = {}", i, j) })
	}
	for _, name := range w.compounds {
		if !isUnknown(name) && !components.Known(name) {
			w.comment("CHECK: %q is not built in. `fit check` lists any constants that the model needs of it.", name)
		}
	}
}

// pairs calls write with the keys of every two compounds.
func (w *writer) pairs(write func(i, j string)) {
	for i, first := range w.compounds {
		for _, second := range w.compounds[i+1:] {
			write(key(first), key(second))
		}
	}
}
