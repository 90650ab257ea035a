package table

import (
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/testenv"
)

// realFile is somebody's file as they saved it, with one of its rows as its raw text gives it.
type realFile struct {
	name      string
	opt       Options
	rows, row int
	want      string
	fault     string
}

func listing(names ...string) Options { return Options{Kind: "vle", Components: names} }

func (o Options) with(change func(*Options)) Options {
	change(&o)
	return o
}

var asSaved = []realFile{
	{name: "clapeyron_bubble_point.csv", opt: listing("ethanol", "water"), fault: `"p" has no unit`},
	{name: "clapeyron_bubble_point.csv", opt: listing("ethanol", "water").with(func(o *Options) { o.Columns = mapped("P [Pa]", "p", "T [K]", "out_T") }),
		rows: 12, row: 11, want: "P=101330; x ethanol=0.9803; T=350.4; y ethanol=0.98681"},
	{name: "despasito_acetone_ddb.dat", rows: 93, row: 6, want: "T=249.35; P=2365"},
	{name: "fairfluids_DES_Storage_exp.csv", opt: Options{Kind: "formula"}, rows: 360, row: 5,
		want: "Molar Fraction 1=0.333; Molar Fraction 2=0.667; Molar Fraction 3=0; Property=346; Standard Deviation Viscosity=12.914; Parameter=14"},
	{name: "nist_hydrate_semicolons.csv", opt: Options{Kind: "hydrate"}, rows: 30, row: 29, want: "T=293.57; P=24959000"},
	{name: "nist_hydrate_export.xls", fault: "old .xls format"},
	{name: "nrtltool_acetic acid-nmp.csv", opt: listing("acetic acid", "nmp").with(func(o *Options) { o.Constants = []Constant{{As: "P [atm]", Value: 1}} }),
		rows: 21, want: "T=475.02; x acetic-acid=0.06; y acetic-acid=0.1123; P=101325"},
	{name: "p2f_Natural Gas.csv", opt: Options{Kind: "hydrate"}, rows: 14,
		want: "T=277.7; P=1600000; y methane=0.932; y ethane=0.0425; y propane=0.0161; y carbon-dioxide=0.0051; y nitrogen=0.0043"},
	{name: "phasepy_expdata.xlsx", fault: "several sheets"},
	{name: "phasepy_expdata.xlsx", opt: Options{Sheet: "LL303"}, fault: "no rows"},
	{name: "phasepy_expdata.xlsx", opt: Options{Kind: "lle", Sheet: "ellv", Components: []string{"a", "b", "c"}}, fault: `"xx a" = "w1"`},
	{name: "phasepy_expdata.xlsx", opt: listing("a", "b", "c").with(func(o *Options) { o.Sheet = "elv" }), rows: 20,
		want: "T=368.04; P=101300; x a=0.3524; x b=0.4859; x c=0.1617; y a=0.759; y b=0.2378; y c=0.0033"},
	{name: "pyctpm_Pxy1.csv", opt: listing("a", "b"), rows: 24, row: 1, want: "T=303.15; P=5050; x a=0.0199; y a=0.2671"},
	{name: "sindri_methanol_water_at_97.99kPa.txt", opt: listing("methanol", "water").with(func(o *Options) { o.Constants = []Constant{{As: "P [kPa]", Value: 97.99}} }),
		rows: 8, want: "T=369.65; x methanol=0.0084; y methanol=0.103; P=97990"},
	{name: "student_VLE.xlsx", opt: listing("acetone", "benzene"), fault: `range = "39:50"`},
	{name: "student_VLE.xlsx", opt: listing("acetone", "benzene").with(func(o *Options) { o.Range, o.Columns = "A39:K50", mapped("T [degC]", "T (°C)") }),
		rows: 11, row: 10, want: "T=329.15; x acetone=1; y acetone=1"},
	{name: "teqp_VLE_data_propane_dodecane.csv", opt: listing("propane", "heavy"), rows: 20,
		want: "T=419.15; P=453000; x propane=0.0755; x heavy=0.9245; y propane=0.94865; y heavy=0.05135"},
	{name: "thermopack_H2O-MEOH.dat", fault: "no header"},
	{name: "thermopack_H2O-MEOH.dat", opt: Options{Columns: byPosition("x methanol", "y methanol", "T [K]")}, rows: 21,
		want: "x methanol=0.029322443; y methanol=0.183045099; T=368.35"},
}

var thermoMLArchive = []realFile{
	{name: "j.fluid.2006.10.021.xml", opt: Options{Kind: "vle"}, fault: "2 data sets"},
	{name: "j.fluid.2006.10.021.xml", opt: Options{Sheet: "3"}, rows: 18, row: 1, want: "x carbon-dioxide=0.1408; T=313.15; P=873000±10500; y carbon-dioxide=0.8258±0.0031"},
	{name: "j.tca.2009.06.004.xml", opt: Options{Kind: "excess-enthalpy", Components: []string{"water", "MEG"}}, rows: 13, row: 1, want: "x water=0.1994; T=298.15; P=101325; hE=-337"},
	{name: "j.tca.2010.10.012.xml", opt: Options{Sheet: "1"}, fault: "Mass ratio"},
	{name: "j.tca.2010.10.012.xml", opt: Options{Kind: "freezing-point", Components: []string{"methanol"}}, rows: 5, row: 1, want: "m methanol=2; P=101300±5065; T=268.695±0.01"},
	{name: "j.tca.2011.04.012.xml", opt: Options{Kind: "lle", Sheet: "2"}, rows: 21, row: 1, want: "x ethylene-glycol-monophenyl-ether=0.2389; P=101000; T=363.41±0.05"},
	{name: "s10765-007-0237-4.xml", opt: Options{Kind: "lle"}, rows: 15, row: 1, want: "T=295.622; P=101000; x perfluorohexane=0.4197"},
	{name: "s10765-007-0369-6.xml", opt: Options{Kind: "liquid-density", Components: []string{"R236ea"}}, rows: 16, row: 1, want: "T=313.99; rho=1370.9±1.5"},
	{name: "s10765-007-0369-6.xml", opt: Options{Kind: "liquid-density", Sheet: "4"}, fault: "not liquid-density"},
	{name: "s10765-010-0718-8.xml", rows: 20, row: 1, want: "x dimethyl-ether=0.3557; T=293.04; P=467000±6000; y dimethyl-ether=0.9636±0.001"},
	{name: "s10765-010-0792-y.xml", opt: Options{Kind: "freezing-point", Sheet: "1"}, rows: 10, row: 1, want: "=0.0107; P=101000; T=272.15"},
	{name: "s10765-012-1261-6.xml", opt: Options{Kind: "vapor-pressure"}, rows: 53, row: 1, want: "T=272.982; P=603.788±10"},
	{name: "s10765-013-1483-2.xml", opt: listing("1-propanol", "methyl acetate"), rows: 23, row: 1, want: "x methyl-acetate=0.007; P=300000; T=402.21±0.02; y methyl-acetate=0.019±0.002"},
}

func TestOtherPeoplesFiles(t *testing.T) {
	for folder, files := range map[string][]realFile{"as-saved": asSaved, "thermoml": thermoMLArchive} {
		dir := testenv.Outside(t, folder)
		present, err := os.ReadDir(dir)
		if err != nil {
			t.Fatal(err)
		}
		for _, entry := range present {
			if !slices.ContainsFunc(files, func(f realFile) bool { return f.name == entry.Name() }) {
				t.Errorf("%s has no case", entry.Name())
			}
		}
		for _, f := range files {
			t.Run(f.name, func(t *testing.T) { f.check(t, dir) })
		}
	}
}

func (f realFile) check(t *testing.T, dir string) {
	content, err := Load(filepath.Join(dir, f.name))
	if err != nil {
		t.Fatal(err)
	}
	got, err := Read(f.name, content, f.opt)
	if f.fault != "" {
		wantFault(t, err, f.fault)
		return
	}
	if err != nil {
		t.Fatal(err)
	}
	if len(got.Lines) != f.rows || !strings.Contains(atRow(got, f.row)+";", f.want+";") {
		t.Errorf("%d rows with\n%s\nwant %d with\n%s", len(got.Lines), atRow(got, f.row), f.rows, f.want)
	}
}
