package uncertainty

import (
	"fmt"
	"math"
	"os"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/testenv"
)

const (
	chwirut = "exp(-b1*x)/(b2+b3*x)"
	gauss   = "b1*exp(-b2*x) + b3*exp(-(x-b4)^2/b5^2) + b6*exp(-(x-b7)^2/b8^2)"
	lanczos = "b1*exp(-b2*x) + b3*exp(-b4*x) + b5*exp(-b6*x)"
	cubics  = "(b1 + b2*x + b3*x^2 + b4*x^3)/(1 + b5*x + b6*x^2 + b7*x^3)"
)

var nistFormulas = map[string]string{
	"Bennett5": "b1*(b2+x)^(-1/b3)", "BoxBOD": "b1*(1-exp(-b2*x))", "Chwirut1": chwirut, "Chwirut2": chwirut, "DanWood": "b1*x^b2",
	"ENSO":     "b1 + b2*cos(2*pi*x/12) + b3*sin(2*pi*x/12) + b5*cos(2*pi*x/b4) + b6*sin(2*pi*x/b4) + b8*cos(2*pi*x/b7) + b9*sin(2*pi*x/b7)",
	"Eckerle4": "b1/b2*exp(-0.5*((x-b3)/b2)^2)", "Gauss1": gauss, "Gauss2": gauss, "Gauss3": gauss, "Hahn1": cubics,
	"Kirby2": "(b1 + b2*x + b3*x^2)/(1 + b4*x + b5*x^2)", "Lanczos1": lanczos, "Lanczos2": lanczos, "Lanczos3": lanczos,
	"MGH09": "b1*(x^2+x*b2)/(x^2+x*b3+b4)", "MGH10": "b1*exp(b2/(x+b3))", "MGH17": "b1 + b2*exp(-x*b4) + b3*exp(-x*b5)",
	"Misra1a": "b1*(1-exp(-b2*x))", "Misra1b": "b1*(1-(1+b2*x/2)^(-2))", "Misra1c": "b1*(1-(1+2*b2*x)^(-0.5))", "Misra1d": "b1*b2*x/(1+b2*x)",
	"Nelson": "b1 - b2*x*exp(-b3*z)", "Rat42": "b1/(1+exp(b2-b3*x))", "Rat43": "b1/(1+exp(b2-b3*x))^(1/b4)",
	"Roszman1": "b1 - b2*x - atan(b3/(x-b4))/pi", "Thurber": cubics,
}

func parse(t *testing.T, text string) float64 {
	t.Helper()
	value, err := strconv.ParseFloat(text, 64)
	if err != nil {
		t.Fatal(err)
	}
	return value
}

// readNIST returns each parameter's two starts, value and standard deviation, and the data as CSV.
func readNIST(t *testing.T, name string) (certified [][]string, table string) {
	text, err := os.ReadFile(testenv.Outside(t, "strd/"+name+".dat"))
	if err != nil {
		t.Fatal(err)
	}
	for _, match := range regexp.MustCompile(`(?m)^\s*b\d+ =(.*)`).FindAllStringSubmatch(string(text), -1) {
		certified = append(certified, strings.Fields(match[1]))
	}
	if table = "y,x\n"; name == "Nelson" {
		table = "y,x,z\n"
	}
	for _, line := range strings.Split(string(text), "\n")[60:] {
		cells := strings.Fields(line)
		if len(cells) > 0 && name == "Nelson" { // its response is the logarithm
			cells[0] = fmt.Sprint(math.Log(parse(t, cells[0])))
		}
		table += strings.Join(cells, ",") + "\n"
	}
	return certified, table
}

// From a job with default settings: six certified digits of each value, and four of each standard error.
func TestNISTFromBothStarts(t *testing.T) {
	for name, formula := range nistFormulas {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			certified, table := readNIST(t, name)
			for start := range 2 {
				job := fmt.Sprintf("data = [{ file = 'd.csv', kind = 'formula', predict = 'y', formula = '%s' }]\n[parameters]\n", formula)
				for i, c := range certified {
					job += fmt.Sprintf("b%d = { start = %e }\n", i+1, parse(t, c[start]))
				}
				for i, p := range assessed(t, job, "d.csv", table).Fits[0].Result.Parameters {
					value, stderr := parse(t, certified[i][2]), parse(t, certified[i][3])
					if !(math.Abs(p.Value.Value/value-1) < 1e-6) {
						t.Errorf("start %d: %s is %v, want %v", start+1, p.Name, p.Value.Value, value)
					}
					// The residuals of Lanczos1 are rounding errors, about 1e-13.
					if name != "Lanczos1" && !(math.Abs(float64(p.Value.Stderr)/stderr-1) < 1e-4) {
						t.Errorf("start %d: the error of %s is %v (%s), want %v", start+1, p.Name, p.Value.Stderr, p.Value.Note, stderr)
					}
				}
			}
		})
	}
}
