package table

import (
	"math"
	"os"
	"path/filepath"
	"testing"
)

var headerSpellings = map[string][]string{
	"T [K]":                  {"T/K", "T / K", "T(K)", "T_K", "t [k]", "Temperature, K", "Temp. (K)", "T in K", "Texp/K", "T_exp [K]", "T (exp) / K", "T / K90", "T/[K]"},
	"T [degC]":               {"T (°C)", "t/ºC", "T [℃]", "T°C", "Temp C", "θ/°C", "Temperatur [deg C]", "Freezing point (°C)"},
	"T [degF]":               {"Temperature [F]", "T (°F)"},
	"T [degR]":               {"T [R]", "T/°R"},
	"P [MPa]":                {"p / MPa", "P (Mpa)", "P [MPA]", "Pressure_MPa", "Peq/MPa", "Dissociation pressure (MPa)"},
	"P [psi]":                {"P (psia)", "P psi"},
	"P [bar]":                {"P [bara]", "P / bar(a)", "P (bar abs)"},
	"P [barg]":               {"P [barg]", "P [bar(g)]", "P (bar g)"},
	"P [1e5 Pa]":             {"P/10⁵ Pa", "10^-5 P/Pa"},
	"x methane":              {"x_CH4", "xCH4", "x(CH4)", "X methane", "x CH₄ [-]", "x methane / mole frac.", "Liquid mole fraction of methane", "x1", "x", "x1 expt", "x(1)"},
	"x water":                {"x2", "x_2", "x₂", "x H2O"},
	"y carbon-dioxide":       {"y CO2", "CO2", "y_carbon_dioxide", "y carbon dioxide", "CO2 mole fraction"},
	"y carbon-dioxide [%]":   {"CO2 (mol%)", "mol% CO2", "y CO2 [mol %]", "100 y CO2", "CO2 %"},
	"y xenon":                {"Xe", "xenon"},
	"y helium":               {"He"},
	"y nitrogen [ppm]":       {"y N2 [ppm]", "N2 (ppm)"},
	"x 1,4-dioxane":          {"x 1,4-dioxane"},
	"x my-solvent":           {"x My Solvent"},
	"x tetrahydrofuran [%]":  {"THF mol%"},
	"xx n-hexane":            {"xx hexane"},
	"w ethylene-glycol [%]":  {"wt% MEG", "MEG wt%", "MEG (wt. %)", "w ethylene glycol [%]", "W MEG [%]", "MEG_wt%", "MEG [% w/w]", "100w(MEG)", "mass% of MEG", "X_MEG (wt %)"},
	"w methanol":             {"w methanol", "mass fraction methanol", "methanol mass fraction"},
	"m methanol [mol/kg]":    {"m methanol [mol/kg]", "m(methanol)/mol·kg⁻¹", "methanol (mol/kg)", "M METHANOL [MOL/KG]"},
	"a water":                {"a water", "aw", "a_w", "Water activity"},
	"hE [kJ/mol]":            {"hE [kJ/mol]", "H^E / kJ·mol-1", "HmE/(kJ mol⁻¹)", "Excess enthalpy (kJ/mol)"},
	"rho [g/cm3]":            {"rho [g/cm3]", "ρ / g·cm⁻³", "Density (g/mL)"},
	"u P [kPa]":              {"u P [kPa]", "u(p)/kPa", "sigma_P (kPa)", "uP/kPa", "u_c(P) / kPa"},
	"U x [%]":                {"U x [%]", "U(x)/%"},
	"year":                   {"year"},
	"point":                  {"point"},
	"test":                   {"test"},
	"method":                 {"method"},
	"Pc [MPa]":               {"Pc [MPa]"},
	"weight":                 {"weight"},
	"m [g]":                  {"m [g]"},
	"deviation [%]":          {"deviation [%]"},
	"No":                     {"No"},
	"y calc carbon-dioxide":  {"y calc carbon-dioxide"},
	"Heat of fusion (J/mol)": {"Heat of fusion (J/mol)"},
}

func TestHeaders(t *testing.T) {
	for want, spellings := range headerSpellings {
		for _, header := range spellings {
			got, err := Read("t", []byte(header+"\trun\n0.5\t1\n"), Options{Components: []string{"CH4", "water"}, Columns: []Mapping{{As: "m glycerol [mol/kg]", Position: 2}}})
			if err != nil {
				t.Errorf("%q: %v", header, err)
			} else if standard := got.Columns[0].Standard(); standard != want {
				t.Errorf("%q is read as %q, want %q", header, standard, want)
			}
		}
	}
}

func TestParseQuantity(t *testing.T) {
	// The factors are those of NIST SP 811, appendix B, which gives seven digits.
	for _, c := range []struct {
		quantity, text string
		want           float64
	}{
		{"T", "280K", 280}, {"T", "7degC", 280.15}, {"T", "−40 °F", 233.15}, {"T", "491.67 R", 273.15},
		{"P", "5 MPa", 5e6}, {"P", "1e2kPa", 1e5}, {"P", "1 psi", 6894.757}, {"P", "0 psig", 101325}, {"P", "1mmHg", 133.3224},
		{"P", "760 torr", 101325}, {"P", "1 kgf/cm2", 98066.5}, {"rho", "1 lb/ft3", 16.01846}, {"hE", "1 kcal/mol", 4184}, {"w", "10%", 0.1}, {"x", "0.25", 0.25},
	} {
		if got, _, err := ParseQuantity(c.quantity, c.text); err != nil || math.Abs(got/c.want-1) > 5e-7 {
			t.Errorf("%s is %v, %v; want %v", c.text, got, err, c.want)
		}
	}
	for text, part := range map[string]string{"280": "lacks a unit", "5 MPa": "lacks a unit", "warm": "not a value", "1,234 K": "decimal point", "-300degC": "impossible"} {
		_, _, err := ParseQuantity("T", text)
		wantFault(t, err, part)
	}
}

func TestLoad(t *testing.T) {
	dir := t.TempDir()
	large := filepath.Join(dir, "large.csv")
	if err := os.WriteFile(large, nil, 0o600); err != nil {
		t.Fatal(err)
	}
	if err := os.Truncate(large, maxFileBytes+1); err != nil {
		t.Fatal(err)
	}
	for path, part := range map[string]string{dir: "folder", `C:\absent\t.csv`: "no such file", filepath.Join(dir, "absent"): "no such file", large: "limit of 64 MiB"} {
		_, err := Load(path)
		wantFault(t, err, part)
	}
}
