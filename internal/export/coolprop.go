package export

import (
	"bytes"
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/params"
)

// CoolProp has no file for a cubic's kij, which is set on each state: so this is a Python script.
func init() {
	formats["coolprop"] = format{
		tool: "CoolProp", file: "coolprop_fit.py", write: writeCoolProp, name: byCoolPropName,
		parts: []part{fluidPart}, fluids: cubics, everyPair: true, kij: constantKij,
	}
}

// byCoolPropName need not guess, since the script defines its fluids.
func byCoolPropName(_ *writer, name, chosen string) (string, error) {
	theirs := cmp.Or(chosen, toolNames()[[2]string{"coolprop", name}], name)
	if strings.Contains(theirs, "&") {
		return "", refuse("CoolProp would read %q as a mixture", theirs).Fix("give it a name without &: --name %s", quote(name+"=THEIRS"))
	}
	return theirs, nil
}

func writeCoolProp(w *writer) error {
	var b bytes.Buffer
	fmt.Fprintf(&b, "\"\"\"A cubic equation of state for CoolProp, as the state s.\"\"\"\nimport json\n\nimport CoolProp\nimport CoolProp.CoolProp as CP\n\n")
	fmt.Fprintf(&b, "source = %s\nfluids = [\n", quote(w.origin()))
	for _, p := range w.pure {
		M, known := w.molarMass(p.name)
		if !known {
			return refuse("CoolProp needs the molar mass of %s", p.name).Fix("give %s in the job", params.Quote(params.Path("component", p.name, "M")))
		}
		fmt.Fprintf(&b, `    {"name": %s, "CAS": %s, "aliases": [],
     "Tc": %s, "Tc_units": "K", "pc": %s, "pc_units": "Pa",
     "acentric": %s, "molemass": %s, "molemass_units": "kg/mol"},
`, quote(w.names[p.name]), quote(w.cas(p.name)), number(p.Tc), number(p.Pc), number(p.omega), number(tidy(M/1000)))
	}
	names := w.fluidNames()
	fmt.Fprintf(&b, "]\nCP.set_config_bool(CP.OVERWRITE_FLUIDS, True)\nCP.add_fluids_as_JSON(%q, json.dumps(fluids))\n\n", w.cubic())
	fmt.Fprintf(&b, "s = CoolProp.AbstractState(%q, %s)\n", w.cubic(), quote(strings.Join(w.theirs(names...), "&")))
	for _, k := range w.kij {
		fmt.Fprintf(&b, "s.set_binary_interaction_double(%d, %d, \"kij\", %s)\n", slices.Index(names, k.pair[0]), slices.Index(names, k.pair[1]), number(k.k[constant]))
	}
	w.load(`import runpy; s = runpy.run_path(%s)["s"]`, quote(w.add("", b.Bytes())))
	w.note("the script replaces CoolProp's cubic fluids of these names by the fit's Tc, Pc and omega. They have no ideal-gas part: enough for phase equilibria, not for enthalpies")
	return nil
}
