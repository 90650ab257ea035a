package components

import "github.com/thermofit/thermofit/thermo/params"

// Critical holds the constants that a cubic equation of state needs.
type Critical struct {
	Tc, Pc, Omega *params.Param // K, Pa, acentric factor
}

// CriticalConstants reads component.NAME.Tc, Pc and omega.
func CriticalConstants(store *params.Store, name string) Critical {
	return Critical{CriticalTemperature(store, name), CriticalPressure(store, name), AcentricFactor(store, name)}
}

// CriticalPressure reads component.NAME.Pc, in Pa.
func CriticalPressure(store *params.Store, name string) *params.Param {
	return constant(store, name, "Pc", "Pa", params.Range{Min: 2e5, Max: 2.5e7}, params.Range{Min: 5e4, Max: 3e8})
}

// AcentricFactor reads component.NAME.omega.
func AcentricFactor(store *params.Store, name string) *params.Param {
	return constant(store, name, "omega", "", params.Range{Min: -0.4, Max: 1.5}, params.Range{Min: -1, Max: 4})
}

// CriticalTemperature reads component.NAME.Tc, in K.
func CriticalTemperature(store *params.Store, name string) *params.Param {
	return constant(store, name, "Tc", "K", params.Range{Min: 30, Max: 1000}, params.Range{Min: 3, Max: 3000})
}

// MolarMass reads component.NAME.M, in g/mol.
func MolarMass(store *params.Store, name string) *params.Param {
	return constant(store, name, "M", "g/mol", params.Range{Min: 2, Max: 600}, params.Range{Min: 1, Max: 1e7})
}

// LiquidVolume reads component.NAME.Vl, in m3/mol. Zero turns the Poynting correction off.
func LiquidVolume(store *params.Store, name string) *params.Param {
	fallback := table.Find(name).Default("Vl")
	if fallback.Source != "" {
		fallback.Source = "Schroeder's estimate (Illbeigi et al. 2011, equation 11)"
	}
	return store.Number(params.Spec{
		Path: params.Path("component", name, "Vl"), Unit: "m3/mol", Default: fallback,
		Plausible: params.Range{Min: 1e-5, Max: 4e-4}, Possible: params.Range{Min: 0, Max: 5e-3},
	})
}

// CAS returns the table's registry number of a compound, or "".
func CAS(name string) string { return table.Find(name).Text("cas") }

func constant(store *params.Store, name, key, unit string, plausible, possible params.Range) *params.Param {
	fallback := table.Find(name).Default(key)
	if fallback.Source != "" {
		fallback.Source += ", through the chemicals library"
	}
	return store.Number(params.Spec{
		Path: params.Path("component", name, key), Unit: unit, Default: fallback,
		Plausible: plausible, Possible: possible,
	})
}
