package optimizers

import (
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/testenv"
)

type nistModel func(b, x []float64) float64

func rational(numerator int) nistModel {
	return func(b, x []float64) float64 {
		var top, bottom float64
		for _, c := range slices.Backward(b[:numerator]) {
			top = top*x[0] + c
		}
		for _, c := range slices.Backward(b[numerator:]) {
			bottom = (bottom + c) * x[0]
		}
		return top / (1 + bottom)
	}
}

func saturation(b, x []float64) float64 { return b[0] * (1 - math.Exp(-b[1]*x[0])) }
func chwirut(b, x []float64) float64    { return math.Exp(-b[0]*x[0]) / (b[1] + b[2]*x[0]) }
func bell(x, centre, width float64) float64 {
	return math.Exp(-(x - centre) * (x - centre) / (width * width))
}

func gauss(b, x []float64) float64 {
	return b[0]*math.Exp(-b[1]*x[0]) + b[2]*bell(x[0], b[3], b[4]) + b[5]*bell(x[0], b[6], b[7])
}

func lanczos(b, x []float64) float64 {
	return b[0]*math.Exp(-b[1]*x[0]) + b[2]*math.Exp(-b[3]*x[0]) + b[4]*math.Exp(-b[5]*x[0])
}

func wave(x, period, a, b float64) float64 {
	sin, cos := math.Sincos(2 * math.Pi * x / period)
	return a*cos + b*sin
}

var nistModels = map[string]nistModel{
	"Bennett5": func(b, x []float64) float64 { return b[0] * math.Pow(b[1]+x[0], -1/b[2]) },
	"BoxBOD":   saturation,
	"Chwirut1": chwirut,
	"Chwirut2": chwirut,
	"DanWood":  func(b, x []float64) float64 { return b[0] * math.Pow(x[0], b[1]) },
	"ENSO": func(b, x []float64) float64 {
		return b[0] + wave(x[0], 12, b[1], b[2]) + wave(x[0], b[3], b[4], b[5]) + wave(x[0], b[6], b[7], b[8])
	},
	"Eckerle4": func(b, x []float64) float64 { return b[0] / b[1] * bell(x[0], b[2], math.Sqrt2*b[1]) },
	"Gauss1":   gauss,
	"Gauss2":   gauss,
	"Gauss3":   gauss,
	"Hahn1":    rational(4),
	"Kirby2":   rational(3),
	"Lanczos1": lanczos,
	"Lanczos2": lanczos,
	"Lanczos3": lanczos,
	"MGH09":    func(b, x []float64) float64 { return b[0] * x[0] * (x[0] + b[1]) / (x[0]*(x[0]+b[2]) + b[3]) },
	"MGH10":    func(b, x []float64) float64 { return b[0] * math.Exp(b[1]/(x[0]+b[2])) },
	"MGH17":    func(b, x []float64) float64 { return b[0] + b[1]*math.Exp(-x[0]*b[3]) + b[2]*math.Exp(-x[0]*b[4]) },
	"Misra1a":  saturation,
	"Misra1b":  func(b, x []float64) float64 { return b[0] * (1 - math.Pow(1+b[1]*x[0]/2, -2)) },
	"Misra1c":  func(b, x []float64) float64 { return b[0] * (1 - 1/math.Sqrt(1+2*b[1]*x[0])) },
	"Misra1d":  func(b, x []float64) float64 { return b[0] * b[1] * x[0] / (1 + b[1]*x[0]) },
	"Nelson":   func(b, x []float64) float64 { return b[0] - b[1]*x[0]*math.Exp(-b[2]*x[1]) },
	"Rat42":    func(b, x []float64) float64 { return b[0] / (1 + math.Exp(b[1]-b[2]*x[0])) },
	"Rat43":    func(b, x []float64) float64 { return b[0] / math.Pow(1+math.Exp(b[1]-b[2]*x[0]), 1/b[3]) },
	"Roszman1": func(b, x []float64) float64 { return b[0] - b[1]*x[0] - math.Atan(b[2]/(x[0]-b[3]))/math.Pi },
	"Thurber":  rational(4),
}

type nistCase struct {
	starts    [2][]float64
	certified []float64
	rows      [][]float64 // the response, then the predictors
}

func readNIST(t *testing.T, name string) nistCase {
	text, err := os.ReadFile(testenv.Outside(t, "strd/"+name+".dat"))
	if err != nil {
		t.Fatal(err)
	}
	numbers := func(line string) (values []float64) {
		for _, field := range strings.Fields(line) {
			v, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			values = append(values, v)
		}
		return values
	}
	var c nistCase
	lines, parameter := strings.Split(string(text), "\n"), regexp.MustCompile(`^\s*b\d+ =(.*)`)
	for _, line := range lines[40:60] {
		if match := parameter.FindStringSubmatch(line); match != nil {
			v := numbers(match[1])
			c.starts[0], c.starts[1], c.certified = append(c.starts[0], v[0]), append(c.starts[1], v[1]), append(c.certified, v[2])
		}
	}
	for _, line := range lines[60:] {
		if row := numbers(line); len(row) > 0 {
			if name == "Nelson" {
				row[0] = math.Log(row[0])
			}
			c.rows = append(c.rows, row)
		}
	}
	return c
}

func TestNISTCertifiedValues(t *testing.T) {
	for name, model := range nistModels {
		t.Run(name, func(t *testing.T) {
			c := readNIST(t, name)
			for k, start := range c.starts {
				problem := unbounded(fitting(len(c.rows), nil, func(b []float64, i int) float64 {
					return model(b, c.rows[i][1:]) - c.rows[i][0]
				}), start...)
				result := mustMinimize(t, problem, Hybrid{}, Settings{Seed: 1, Workers: 1})
				var worst float64
				for j, want := range c.certified {
					worst = max(worst, math.Abs(result.X[j]/want-1))
				}
				t.Logf("start %d: %.1f digits in %d evaluations", k+1, -math.Log10(worst), result.Evaluations)
				if !(worst < 1e-6) || result.Stop != Converged { // six certified digits
					t.Errorf("start %d: got %v (value %g, stop %v), want %v", k+1, result.X, result.Value, result.Stop, c.certified)
				}
			}
		})
	}
}
