package scaffold

import (
	"os"
	"strings"
	"testing"

	"github.com/BurntSushi/toml"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
)

func TestJobs(t *testing.T) {
	for _, c := range []struct {
		file, table, want string
		complete          bool // the job is accepted as it is
	}{
		{"methane-cyclopentane.csv", "T [K],P [MPa]\n285,0.5\n290,1.5\n", `promoter = "cyclopentane"  # CHECK`, true},
		{"CO2_hydrate.csv", "T [K],P [MPa],wt% MEG\n270,1.5,10\n275,2.6,10\n", "gas = { carbon-dioxide = 1 }", true},
		{"gas.csv", "T (K),P (Mpa),CH4,C3H8\n280,1.5,0.95,0.05\n285,2.6,0.95,0.05\n", "kind = \"hydrate\"\n", true},
		{"methane-acetone.csv", "x acetone,T [K],P [MPa]\n0.05,280,3\n0.05,283,4.5\n", "kihara.methane = { sigma = {}, epsilon = {} }", true},
		{"methanol-water.txt", "T/K p/kPa x1 y1\n350 101 0.3 0.67\n345 101 0.5 0.78\n", `components = ["methanol", "water"]  # CHECK`, true},
		{"a.csv", "T [K],P [MPa],x CO2,x ethane\n250,2,0.5,0.5\n", "kij.carbon-dioxide.ethane.k0 = {}", true},
		{"14-dioxane-vapour.csv", "T [K],P [kPa]\n300,5\n320,14\n340,33\n360,66\n", `antoine."1,4-dioxane"`, true},
		{"b.csv", "w glycerol [%],T [degC]\n10,-2\n20,-5\n", `components = ["glycerol", "water"]`, true},
		{"water.csv", "x ethanol,T [K],hE [J/mol]\n0.2,298,-700\n0.5,298,-400\n", `kind = "excess-enthalpy"`, true},
		{`odd "name".csv`, "1 2\n2 4\n3 7\n", "columns = { x = 1, y = 2 }", true},
		{"ethanol.csv", "T [K],P [kPa]\n300,9\n320,25\n340,63\n\nT [degC],P [bar]\n78,1\n", `range = "1:4"`, true},
		{"ethanol-water.csv", "T [K],x,y\n355,0.2,0.53\n", `constants = { "P [kPa]" = "?" }  # TODO`, false},
		{"c.csv", "T,p [bar],x,y\n355,1,0.2,0.53\n", `columns = { "T [?]" = "T" }  # TODO`, false},
		{"points.csv", "T [K],P [MPa]\n275,3\n", `gas = { "?" = 1 }  # TODO`, false},
	} {
		t.Run(c.file, func(t *testing.T) {
			t.Chdir(t.TempDir())
			write(t, c.file, c.table)
			text, err := Job(c.file)
			if err != nil {
				t.Fatal(err)
			}
			if _, err := toml.Decode(text, new(struct{})); err != nil || !strings.Contains(text, c.want) || strings.Contains(text, "TODO") == c.complete {
				t.Errorf("%v; want %s in\n%s", err, c.want, text)
			}
			write(t, "job.toml", text)
			if _, err := fitting.Prepare("job.toml", job.Overrides{}); (err == nil) != c.complete {
				t.Errorf("error %v for\n%s", err, text)
			}
		})
	}
}

func write(t *testing.T, file, content string) {
	t.Helper()
	if err := os.WriteFile(file, []byte(content), 0o600); err != nil {
		t.Fatal(err)
	}
}
