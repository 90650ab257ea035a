// Package thermo holds what the physical models of its subpackages share. Inside, everything is SI.
//
// A model reads its numbers from a params.Store, and keeps scratch space: use one per goroutine.
package thermo

// Constants that the SI of 2019 fixes exactly.
const (
	Boltzmann = 1.380649e-23         // J/K
	Avogadro  = 6.02214076e23        // 1/mol
	R         = Boltzmann * Avogadro // J/(mol K)
)

// Model names the choice of equations for each phase.
type Model struct {
	Fluid        string // pr, srk, ppr78, psrk or cpa
	Liquid       string // ideal, nrtl, unifac, or fluid for the equation of state in all phases
	Vapor        string // over an activity-model liquid in vapour-liquid equilibrium: ideal or fluid
	Hydrate      string // vdwp, chen-guo, cage-specific, hielscher or ballard-sloan
	DissolvedGas bool   // gas in the water lowers its activity
}
