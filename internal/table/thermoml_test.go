package table

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

// vleSet is an invented data set of ethanol + water at 350 K; each point is x, then the property.
func vleSet(property, phase string, points ...[2]string) string {
	text := fmt.Sprintf(`<PureOrMixtureData>
<Component><RegNum><nOrgNum>1</nOrgNum></RegNum></Component><Component><RegNum><nOrgNum>2</nOrgNum></RegNum></Component>
<Property><nPropNumber>1</nPropNumber><Property-MethodID><ePropName>%s</ePropName><RegNum><nOrgNum>1</nOrgNum></RegNum></Property-MethodID>
<PropPhaseID><ePropPhase>%s</ePropPhase></PropPhaseID><PropUncertainty><nCoverageFactor>4</nCoverageFactor></PropUncertainty></Property>
<PhaseID><ePhase>Liquid</ePhase></PhaseID><PhaseID><ePhase>Gas</ePhase></PhaseID>
<Constraint><ConstraintType><eTemperature>Temperature, K</eTemperature></ConstraintType><nConstraintValue>350</nConstraintValue></Constraint>
<Variable><nVarNumber>1</nVarNumber><VariableID><VariableType><eComponentComposition>Mole fraction</eComponentComposition></VariableType>
<RegNum><nOrgNum>1</nOrgNum></RegNum></VariableID><VarPhaseID><eVarPhase>Liquid</eVarPhase></VarPhaseID></Variable>
`, property, phase)
	for _, p := range points {
		text += fmt.Sprintf(`<NumValues><VariableValue><nVarNumber>1</nVarNumber><nVarValue>%s</nVarValue></VariableValue><PropertyValue>
<nPropNumber>1</nPropNumber><nPropValue>%s</nPropValue><PropUncertainty><nExpandUncertValue>.04</nExpandUncertValue></PropUncertainty></PropertyValue></NumValues>
`, p[0], p[1])
	}
	return text + "</PureOrMixtureData>"
}

func thermoML(sets ...string) string {
	return `<?xml version="1.0" encoding="UTF-8"?><DataReport xmlns="http://www.iupac.org/namespaces/ThermoML">
<Compound><RegNum><nOrgNum>1</nOrgNum></RegNum><sCommonName>grain spirit</sCommonName><sCommonName>ethanol</sCommonName></Compound>
<Compound><RegNum><nOrgNum>2</nOrgNum></RegNum><sCommonName>water</sCommonName></Compound>` + strings.Join(sets, "") + "</DataReport>"
}

var (
	pressures = vleSet("Vapor or sublimation pressure, kPa", "Liquid", [2]string{".1", "70"}, [2]string{".2", "80"})
	vapors    = vleSet("Mole fraction", "Gas", [2]string{"0.3", ".6"}, [2]string{"0.20", ".5"})
)

func TestThermoML(t *testing.T) {
	check(t, []example{
		{name: "tie lines join by their conditions", content: thermoML(pressures, vapors),
			want: "x ethanol=0.1 0.2 0.3; T=350 350 350; P=70000±10 80000±10 NaN; y ethanol=NaN 0.5±0.01 0.6±0.01"},
		{name: "two of a kind", content: thermoML(pressures, pressures), opt: Options{Kind: "vle"}, fault: "set 2 (vle): ethanol + water"},
		{name: "by number", content: thermoML(pressures, pressures), opt: Options{Sheet: "2"}, want: "x ethanol=0.1 0.2; T=350 350; P=70000±10 80000±10"},
		{name: "other components", content: thermoML(pressures), opt: Options{Kind: "vle", Components: []string{"methanol", "water"}}, fault: "no data set is vle data of methanol + water"},
		{name: "other kind", content: thermoML(pressures), opt: Options{Kind: "lle", Sheet: "1"}, fault: "is not lle data"},
		{name: "cut short", content: thermoML(pressures)[:600], fault: "the XML is damaged"},
		{name: "entities", content: `<!DOCTYPE d [<!ENTITY a "b">]><DataReport>&a;</DataReport>`, fault: "the XML is damaged"},
	})
}

func TestDescribe(t *testing.T) {
	for content, want := range map[string]string{
		thermoML(pressures, vapors): "set 1+2 (vle): ethanol + water; gas, liquid; 3 points of x ethanol, T [K], P [kPa], y ethanol",
		"Temp,x2\n273,0.5\n":        `column 1, "Temp": T, with no unit`,
	} {
		if got, err := Describe("t", []byte(content)); err != nil || !slices.Contains(got, want) {
			t.Errorf("got %q, %v; want %q", got, err, want)
		}
	}
}
