package export

import (
	"strings"

	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/params"
)

// A model of NIST's teqp. Components have only positions, and the schemas reject any other key.
func init() {
	formats["teqp"] = format{
		tool: "teqp", file: "teqp.json", write: writeTeqp,
		parts: []part{fluidPart}, fluids: append([]string{"cpa"}, cubics...), everyPair: true, switchesM: true, kij: constantKij,
	}
}

type teqpFile[M teqpCubic | teqpCPA] struct {
	Kind     string `json:"kind"`
	Validate *bool  `json:"validate,omitempty"`
	Model    M      `json:"model"`
}

type teqpCubic struct {
	Tc    []float64   `json:"Tcrit / K"`
	Pc    []float64   `json:"pcrit / Pa"`
	Omega []float64   `json:"acentric"`
	Kij   [][]float64 `json:"kmat"`
}

// teqpCPA has no "options", which would undo the choice of radial distribution.
type teqpCPA struct {
	Cubic  string      `json:"cubic"`
	Radial string      `json:"radial_dist"`
	R      float64     `json:"R_gas / J/mol/K"`
	Pures  []teqpPure  `json:"pures"`
	Kij    [][]float64 `json:"kmat"`
}

type teqpPure struct {
	A0      float64  `json:"a0i / Pa m^6/mol^2"`
	B       float64  `json:"bi / m^3/mol"`
	C1      float64  `json:"c1"`
	Tc      float64  `json:"Tc / K"`
	Epsilon float64  `json:"epsABi / J/mol"`
	Beta    float64  `json:"betaABi"`
	Sites   []string `json:"sites"`
}

func writeTeqp(w *writer) error {
	encode := w.teqpCubic
	if w.fluid == "cpa" {
		encode = w.teqpCPA
	}
	content, err := encode()
	w.load("import json, teqp; model = teqp.make_model(json.load(open(%s)))", quote(w.add("", content)))
	w.note("the components are, in order: %s", strings.Join(w.fluidNames(), ", "))
	return err
}

func (w *writer) teqpCubic() ([]byte, error) {
	Tc, Pc, omega := w.criticalColumns()
	return result.Encode(teqpFile[teqpCubic]{Kind: w.cubic(), Model: teqpCubic{Tc, Pc, omega, w.kijMatrix()}})
}

func (w *writer) teqpCPA() ([]byte, error) {
	if err := w.checkCR1(); err != nil {
		return nil, err
	}
	model := teqpCPA{Cubic: "SRK", Radial: "KG", R: thermo.R, Kij: w.kijMatrix()}
	for _, p := range w.pure {
		if p.scheme == "1a" {
			return nil, w.refuseScheme(p)
		}
		model.Pures = append(model.Pures, teqpPure{p.a0, p.b, p.c1, p.Tc, p.epsilon, p.beta, schemeSites[p.scheme]})
	}
	// The schema of CPA knows neither sites nor kmat.
	return result.Encode(teqpFile[teqpCPA]{Kind: "CPA", Validate: new(false), Model: model})
}

// checkCR1 refuses cross-association that does not follow from the pure components by CR-1.
func (w *writer) checkCR1() error {
	var lacking []string
	for _, b := range w.bonds {
		prefix := params.Path("cpa", b.pair[0], b.pair[1])
		if b.elliott {
			lacking = append(lacking, params.Quote(params.Path(prefix, "rule"))+` = "elliott"`)
		}
		if b.beta != 0 || b.first.beta*b.second.beta != 0 {
			lacking = append(lacking, each(b.given, func(key string) string { return w.spell(prefix, key) })...)
		}
	}
	if lacking == nil {
		return nil
	}
	return refuse("teqp has no place for %s", strings.Join(lacking, ", ")).
		Fix(`its cross-association is always CR-1, which has nothing for --at or --over to adjust
export --to clapeyron or neqsim, or fit again with rule = "cr-1" and no cross epsilon or beta`)
}
