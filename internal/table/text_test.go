package table

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
)

const (
	clean       = "T [K],P [MPa]\n273.5,2.65\n280,5.125\n"
	cleanValues = "T=273.5 280; P=2650000 5125000"
)

func encoded(e encoding.Encoding, text string) string {
	content, err := e.NewEncoder().String(text)
	if err != nil {
		panic(err)
	}
	return content
}

var savedForms = []example{
	{name: "clean", content: clean},
	{name: "byte-order mark", content: "\ufeff" + clean},
	{name: "UTF-16", content: encoded(utf16LE, "\ufeff"+clean)},
	{name: "UTF-16 without a mark", content: encoded(utf16BE, clean)},
	{name: "code page", content: "T [\xb0C];P [MPa]\n0,35;2,65\n6,85;5,125", warning: "windows-1252"},
	{name: "named code page", content: "\xd2, K;P, \xcc\xcf\xe0\n273,5;2,65\n280;5,125", opt: Options{Encoding: "windows-1251"}},
	{name: "stray byte in UTF-8", content: "source,T [°C],P [MPa]\nM\xfcller,0.35,2.65\nNg,6.85,5.125", warning: "windows-1252"},
	{name: "CRLF and Ctrl-Z", content: strings.ReplaceAll(clean, "\n", "\r\n") + "\x1a"},
	{name: "CR", content: strings.ReplaceAll(clean, "\n", "\r")},
	{name: "semicolons", content: "T [K];P [MPa]\n273,5;2,65\n280;5,125\n"},
	{name: "Excel's sep line", content: "sep=;\nT [K];P [MPa]\n273,5;2,65\n280;5,125\n"},
	{name: "quoted decimal commas", content: "T [K],P [MPa]\n\"273,5\", \"2,65\"\n280,\"5,125\"\n"},
	{name: "tabs and spaced labels", content: "source\tT [K]\tP [MPa]\nNg 1985\t273.5\t2.65\nNg 1985\t280\t5.125\n"},
	{name: "semicolons inside labels", content: "source,T [K],P [MPa]\nNg; 1985,273.5,2.65\nNg; 1985,280,5.125\n"},
	{name: "spaces", content: "T [K] P [MPa]\n273.5 2.65\n280 5.125\n"},
	{name: "spaces and slashes", content: "T / K p / MPa\n273.5 2.65\n280 5.125\n"},
	{name: "spaces and decimal commas", content: "T/K p/MPa\n273,5 2,65\n280 5,125\n"},
	{name: "spaces and a decimal comma in one column", content: "p/kPa T/K\n2650 273,5\n5125 280,0\n", want: "P=2650000 5125000; T=273.5 280"},
	{name: "aligned with labels", content: "source     T [K]   P [MPa]\nNg 1985    273.5   2.65\nde Roo     280     5.125\n"},
	{name: "tabs mixed with spaces", content: "T/K\tp/MPa\n273.5\t2.65\n280   5.125\n"},
	{name: "pasted from a paper", content: "Table 2. Dissociation of methane hydrate at 2 points\nT/K p/MPa\n273.5 2.65\n280 5.125\nStandard uncertainties are u(T) = 0.1 K and u(p) = 0.02 MPa.\n"},
	{name: "Markdown", content: "```\n| T [K] | P [MPa] |\n|---|---:|\n| 273.5 | 2.65 |\n| 280 | 5.125 |\n```\n"},
	{name: "titles", content: "T, P data of methane\nExported:,2024-01-02\n,\n" + clean},
	{name: "comments and blank rows", content: "# a \"comment\nT [K],P [MPa]\n\n273.5,2.65\n  \n// another\n280,5.125\n,\n,\n"},
	{name: "header in a comment", content: "# source\n# T [K], P [MPa]\n273.5, 2.65\n280, 5.125\n"},
	{name: "row in a comment", content: clean + "#290,20\n", warning: "t:4: skipped numbers"},
	{name: "unit row", content: "no,T,P\n-,K,(MPa)\n1,273.5,2.65\n2,280,5.125\n"},
	{name: "unit row with spaces", content: "no T P\n   K MPa\n1 273.5 2.65\n2 280 5.125\n"},
	{name: "row of dashes", content: "T [K],P [MPa]\n-,-\n273.5,2.65\n280,5.125\n"},
	{name: "group names above", content: "Conditions,\n" + clean},
	{name: "repeated header", content: "T [K],P [MPa]\n273.5,2.65\nT [K],P [MPa]\n280,5.125\n"},
	{name: "subtitle", content: "T [K],P [MPa]\n273.5,2.65\nsecond run\n280,5.125\n", warning: "t:3: skipped"},
	{name: "totals", content: "source,T [K],P [MPa]\nNg,273.5,2.65\nNg,280,5.125\nMean,276.75,3.9\n", warning: "sums up"},
	{name: "trailing separators", content: "T [K],P [MPa],,\n273.5,2.65,,\n280,5.125,\n"},
	{name: "row numbers", content: ",T [K],P [MPa]\n0,273.5,2.65\n1,280,5.125\n"},
	{name: "header of row numbers", content: "#,T [K],P [MPa]\n1,273.5,2.65\n2,280,5.125\n"},
	{name: "line break in a label", content: "source,T [K],P [MPa]\n\"a\nb\",273.5,2.65\n5\" cell,280,5.125\n"},
	{name: "no header", content: "# data\n273.5\t2.65\n280\t5.125\n", opt: Options{Columns: byPosition("T [K]", "P [MPa]")}},
	{name: "only a unit", content: "K,MPa\n273.5,2.65\n280,5.125\n"},
	{name: "Fortran and typeset powers", content: "T [K],P [Pa]\n2.735D+02,2.65 × 10⁶\n2.8d2,5.125 e+6\n"},
	{name: "no-break spaces", content: "T\u00a0[K];P [kPa]\n\u00a0273,5;2\u00a0650\n280;5\u202f125,0\n"},
	{name: "full-width digits", content: "T [K],P [MPa]\n２７３．５,2.65\n280,5.125\n"},
	{name: "grouped thousands", content: "T [K];P [kPa]\n273,5;2.650,0\n280;5.125\n"},
	{name: "thousands beside decimal points", content: "T [K],P [kPa]\n273.5,\"2,650\"\n280,\"5,125\"\n", warning: "thousands"},
	{name: "decimal comma by another column", content: "T [K];P [MPa]\n273,5;2,650\n280;5,125\n"},
	{name: "decimal comma by the temperature", content: "T [K];P [MPa]\n273,500;2,650\n280,000;5,125\n"},
	{name: "misread last row", content: clean + "Z9O,l.O\n", warning: "t:4: skipped"},
	{name: "another header in a comment", content: clean + "# T [degC],P [bar]\n", warning: "t:4: this comment"},
	{name: "decimal mark from the job", content: "T [K];P [kPa]\n273,5;2.650\n280;5.125\n", opt: Options{Decimal: ","}},
	{name: "units in cells", content: "T,P [MPa]\n273.5 K,2.65 MPa\n280K,5.125\n"},
	{name: "same quantity twice", content: "T [degC],T [K],P [MPa],p [bar]\n0.35,273.5,2.65,26.5\n6.85,280,5.125,51.3\n"},
	{name: "the job chooses", content: "T [degC],T [K],P [MPa]\n1,273.5,2.65\n2,280,5.125\n", opt: Options{Columns: mapped("T [K]", "t [k]")}},
	{name: "range", content: "1,2,3\nx,T [K],P [MPa],y\n9,273.5,2.65,9\n9,280,5.125,9\n1,2,3,4\n", opt: Options{Range: "B2:C4"}},
	{name: "calculated columns", content: "T [K],P [MPa],P calc [MPa]\n273.5,2.65,2.7\n280,5.125,5\n"},
	{name: "time beside temperature", content: "t [min],T [K],P [MPa]\n1,273.5,2.65\n2,280,5.125\n"},
}

func TestSavedFormsGiveTheCleanValues(t *testing.T) {
	forms := slices.Clone(savedForms)
	for i := range forms {
		if forms[i].want == "" {
			forms[i].want = cleanValues
		}
	}
	check(t, forms)
}

var refusals = []example{
	{name: "empty", content: " \n", fault: "empty"},
	{name: "header only", content: "T [K],P [MPa]\n", fault: "no rows"},
	{name: "no header", content: "273.5,2.65\n", fault: `columns = { "T [K]" = 1`},
	{name: "no unit", content: "Temp,P [MPa]\n273.5,2.65\n", fault: `columns = { "T [UNIT]" = "Temp" }`},
	{name: "other code page", content: "T [\xa1\xe3C]\n1\n", fault: `encoding = "gbk"`},
	{name: "unknown unit", content: "T [K],P [mPa]\n273.5,2.65\n", fault: `"mPa" in the header`},
	{name: "units that differ", content: "T [K],P [MPa]\nK,bar\n273.5,2.65\n", fault: "t:2: the unit \"bar\" contradicts"},
	{name: "cell in another unit", content: "T [K],P [MPa]\n273.5,2.65\n280,51 bar\n", fault: "t:3: \"51 bar\" is not in the unit"},
	{name: "text", content: clean + "ca. 290,20\n", fault: `t:4: "ca. 290" in column "T [K]" is not a number`},
	{name: "infinity", content: clean + "inf,20\n", fault: "t:4:"},
	{name: "overflow", content: clean + "290,1e308\n", fault: "too large"},
	{name: "spreadsheet error", content: clean + "#DIV/0!,20\n", fault: "t:4:"},
	{name: "bare decimal commas", content: "T [K],P [MPa]\n273,5,2,65\n", fault: "t:2: the row has 4 cells"},
	{name: "bare decimal comma under a trailing separator", content: "T [K],P [MPa],\n273,2,65\n", fault: "t:2: the row has 3 cells"},
	{name: "comma or thousands", content: "T [K];P [kPa]\n273;2,650\n280;5,125\n", fault: `decimal = ","`},
	{name: "point or thousands", content: "T [K];P [kPa]\n273,5;2.650\n280;5.125\n", fault: `t:2: "2.650"`},
	{name: "thousands among whole numbers", content: "T [K];P [kPa]\n275;2.650\n270;980\n", fault: `t:2: "2.650"`},
	{name: "gas by mass", content: "T [K],CH4 [wt%]\n275,10\n", opt: Options{Kind: "hydrate"}, fault: "cannot describe the gas"},
	{name: "salt without a name", content: "T [K],Salt\n275,3.5\n", opt: Options{Kind: "hydrate"}, fault: "looks like a composition"},
	{name: "mixed marks", content: "T [K];P [MPa]\n273.5;2\n280,5;5\n281.5;6\n", fault: "t:3: column \"T [K]\" mixes"},
	{name: "gap among spaces", content: "T/K P/MPa y_CH4\n273.5 2.65 0.5\n280 0.5\n", fault: "t:3: the row has 2 cells"},
	{name: "open quote", content: "source,T [K],P [MPa]\n\"Ng,273.5,2.65\nNg,280,5\n", fault: "t:2: a quotation mark"},
	{name: "two tables", content: clean + "\nT [degC],P [bar]\n1,30\n", fault: `range = "1:3"`},
	{name: "disagreement", content: "T [K],P [MPa],P [bar]\n273.5,2.65,26.5\n280,5.125,50\n", fault: "t:3: columns 2"},
	{name: "below zero", content: "T [K],P [MPa]\n−5,2.65\n", fault: "above 0 K"},
	{name: "per cent", content: "T [K],CH4,CO2\n275,90,10\n", fault: `"y methane [%]" = "CH4", "y carbon-dioxide [%]" = "CO2"`},
	{name: "unnamed component", content: "T [K],x1\n275,0.5\n", fault: "components = ["},
	{name: "index from 0 or 1", content: "T [K],x[1]\n275,0.5\n", opt: Options{Components: []string{"CO2", "N2"}}, fault: "from 0 or from 1"},
	{name: "solute without a measure", content: "T [K],MEG [%]\n275,10\n", opt: Options{Kind: "hydrate"}, fault: "by mass or by mole"},
	{name: "salt without a measure", content: "T [K],NaCl\n275,3.5\n", opt: Options{Kind: "hydrate"}, fault: `column "NaCl"`},
	{name: "solute by volume", content: "T [K],MEG vol%\n275,10\n", opt: Options{Kind: "hydrate"}, fault: "looks like a composition"},
	{name: "solute without a name", content: "T [K],Inhibitor (wt%)\n275,10\n", opt: Options{Kind: "hydrate"}, fault: "looks like a composition"},
	{name: "formula without a phase", content: "T [K],CO2\n275,0.5\n", opt: Options{Kind: "vle"}, fault: "which phase"},
	{name: "w as second liquid", content: "T [K],x1,w1\n275,0.1,0.9\n", opt: Options{Kind: "lle", Components: []string{"hexane", "water"}}, fault: `"xx n-hexane" = "w1"`},
	{name: "absent column", content: clean, opt: Options{Columns: mapped("T [K]", "Temp"), JobFile: "job", Line: func(string) int { return 7 }}, fault: "job:7: t has no column"},
	{name: "constant beside its column", content: clean, opt: Options{Constants: []Constant{{As: "P [bar]", Value: 1}}}, fault: "has the column"},
	{name: "constant without a unit", content: "T [K]\n273\n", opt: Options{Constants: []Constant{{As: "P", Value: 1}}}, fault: "has no unit"},
	{name: "bad range", content: clean, opt: Options{Range: "D9:A1"}, fault: "not a range"},
	{name: "old Excel", content: "\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1", fault: "--convert-to xlsx"},
	{name: "binary", content: "T [K]\n\x00\x01\x02", fault: "not a text file"},
	{name: "web page", content: "<html><table></table></html>", fault: "<html> document"},
	{name: "JSON", content: `[{"T": 273}]`, fault: "JSON"},
}

func TestAmbiguousAndBrokenTablesAreRefused(t *testing.T) { check(t, refusals) }

func TestCells(t *testing.T) {
	check(t, []example{
		{name: "inline uncertainties", content: "T [degC],P [MPa]\n1.15(2),2.5 ± 0.1\n−1.15(0.5),2 ± 1%\n", want: "T=274.3±0.02 272±0.5; P=2500000±100000 2000000±20000"},
		{name: "beside and above", content: "T (±0.1 K),P [kPa],±,y CO2,y CO2 sd\n274,2,0.5,0.3,0.01\n", want: "T=274±0.1; P=2000±500; y carbon-dioxide=0.3±0.01"},
		{name: "lumped fractions", content: "T [K],Methane,Pentanes plus\n274,0.99,0.01\n", want: "T=274; y methane=0.99; y pentanes-plus=0.01"},
		{name: "among spaces", content: "T/K P/MPa\n274.1 ± 0.2 2.5(1)\n", want: "T=274.1±0.2; P=2500000±100000"},
		{name: "missing", content: "T [K],y CO2\n274,-\n275,n/a\n276,\n277,—\n#N/A,0.5\n", want: "T=274 275 276 277 NaN; y carbon-dioxide=NaN NaN NaN NaN 0.5"},
		{name: "short row", content: "T [K],P [Pa]\n274,1\n275\n", want: "T=274 275; P=1 NaN", warning: "t:3: fewer cells"},
		{name: "per cent signs", content: "T [K],w MEG\n274,10%\n275,0\n", want: "T=274 275; w ethylene-glycol=0.1 0"},
		{name: "uncertainty columns", content: "T [degC],u(T)/K,P [barg],U P [%],x CO2,x N2,U x [%],u x N2\n1,0.1,9,2,0.5,0.2,3,0.01\n", opt: Options{Coverage: 3},
			want: "T=274.15±0.1; P=1001325±6675.5; x carbon-dioxide=0.5±0.005; x nitrogen=0.2±0.01"},
		{name: "constants", content: "T [K]\n274\n275\n", opt: Options{Constants: []Constant{{As: "w methanol [%]", Value: 5}, {As: "u T [K]", Value: 0.1}}},
			want: "T=274±0.1 275±0.1; w methanol=0.05 0.05"},
		{name: "gas analysis", content: "T [K],No,C1,CO2,C7+,NaCl wt%\n274,1,0.9,,0.1,3\n", opt: Options{Kind: "hydrate"},
			want: "T=274; y methane=0.9; y c7+=0.1; w " + parseHeader("w NaCl").component + "=0.03"},
		{name: "near miss", content: "T [K],T bath [K]\n274,273\n", want: "T=274", warning: `"T bath [K]" looks like a quantity`},
		{name: "near miss set aside", content: "T [K],T bath [K]\n274,273\n", opt: Options{Columns: mapped("bath", "T bath [K]")}, want: "T=274"},
		{name: "formula", content: "name,T,x,u x\na,-5,20,1\nb,0,30,2\n", opt: Options{Kind: "formula"}, want: "T=-5 0; x=20±1 30±2"},
		{name: "formula with text", content: "x,y\n1,2\n2,two\n3,4\n", opt: Options{Kind: "formula"}, want: "x=1 2 3; y=2 NaN 4", warning: "t:3: words"},
		{name: "formula with text in its first row", content: "x,y\n1,2O\n2,2\n3,4\n", opt: Options{Kind: "formula"}, fault: "t:2:"},
		{name: "formula with units", content: "t,y\ns,K\n1,2\n2,3\n", opt: Options{Kind: "formula"}, want: "t=1 2; y=2 3"},
	})
}

func TestLabelsAndLines(t *testing.T) {
	got, err := Read("t", []byte("title\n\nSOURCE;run;T [K]\n\"Mu\u0308ller\n1990\";1,5;273,5\n\nNg\u00a01985;2;280\n"), Options{})
	if err != nil {
		t.Fatal(err)
	}
	source, run := got.Columns[0], got.Columns[1]
	if source.Quantity != "source" || !slices.Equal(source.Cells, []string{"Müller 1990", "Ng 1985"}) || source.Values != nil {
		t.Errorf("source is %+v", source)
	}
	if run.Role != Label || !slices.Equal(run.Values, []float64{1.5, 2}) || !slices.Equal(got.Lines, []int{4, 7}) {
		t.Errorf("run is %+v, on lines %v", run, got.Lines)
	}
}

func TestLimits(t *testing.T) {
	check(t, []example{
		{name: "rows", content: "T [K]\n" + strings.Repeat("1\n", maxRows+1), fault: "limit of 1000000 rows"},
		{name: "columns", content: strings.Repeat("1,", maxColumns+1), fault: "limit"},
		{name: "XML depth", content: "<DataReport>" + strings.Repeat("<a>", 2*maxXMLDepth), fault: "nested deeper"},
	})
}

func TestCodePagesByTheirWindowsAndPythonNames(t *testing.T) {
	for _, c := range []struct{ name, content, want string }{
		{"cp932", "\x89\xb7\x93\x78", "温度"},
		{"cp936", "\xce\xc2\xb6\xc8", "温度"},
		{"CP949", "\xbf\xc2\xb5\xb5", "온도"},
		{"cp950", "\xb7\xc5\xab\xd7", "溫度"},
		{"cp874", "\xcd\xd8\xb3\xcb\xc0\xd9\xc1\xd4", "อุณหภูมิ"},
		{"latin-1", "\x63\x61\x66\xe9", "café"},
		{"utf-8-sig", "\x63\x61\x66\xc3\xa9", "café"},
		{"mac-roman", "\x63\x61\x66\x8e", "café"},
	} {
		if got, _, err := DecodeText("t.csv", []byte(c.content), c.name); err != nil || got != c.want {
			t.Errorf("%s: %q, %v, want %q", c.name, got, err, c.want)
		}
	}
}
