package export

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"github.com/thermofit/thermofit/internal/fault"
	"github.com/thermofit/thermofit/internal/fittest"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/thermo/params"
)

// exact is the relative tolerance of an export that loses nothing: rounding in changes of unit.
const exact = 1e-12

func near(t *testing.T, what string, got, want, tolerance float64) {
	t.Helper()
	if !(math.Abs(got-want) <= tolerance*math.Abs(want)) {
		t.Errorf("%s = %.15g, want %.15g", what, got, want)
	}
}

// evaluate returns the run of a hand-typed set on an invented table, which gives it its components and temperatures.
func evaluate(t *testing.T, head, data, table string) *fitting.Run {
	t.Helper()
	return fittest.Run(t, head+"\n[[data]]\nname = 'points'\nfile = 'points.csv'\n"+data, "points.csv", table)
}

// solution is a set for water and one solute, from 300 to 375 K.
func solution(t *testing.T, head, solute string) *fitting.Run {
	t.Helper()
	return evaluate(t, head, "kind = 'water-activity'", "T [K],x "+solute+",a water\n300,0.1,0.9\n375,0.1,0.9\n")
}

// binary is a set for methane and one heavier fluid, from 230 to 270 K.
func binary(t *testing.T, fluid, heavy, parameters string) *fitting.Run {
	t.Helper()
	return evaluate(t, fmt.Sprintf("model.fluid = %q\n[parameters]\n%s", fluid, parameters),
		fmt.Sprintf("kind = 'vle'\ncomponents = ['methane', %q]", heavy), "T [K],P [MPa],x methane\n230,2,0.02\n270,4,0.02\n")
}

func over(low, high float64) params.Range { return params.Range{Min: low, Max: high} }

func save(t *testing.T, run *fitting.Run, options Options) *Export {
	t.Helper()
	e, err := New(run, t.TempDir(), options)
	if err == nil {
		err = e.Save()
	}
	if err != nil {
		t.Fatalf("%s: %v", options.Format, err)
	}
	return e
}

func refused(t *testing.T, run *fitting.Run, options Options, words ...string) {
	t.Helper()
	_, err := New(run, t.TempDir(), options)
	if _, bad := errors.AsType[*fault.Error](err); !bad {
		t.Fatalf("%s was not refused: %v", options.Format, err)
	}
	mentions(t, []string{err.Error()}, words...)
}

func mentions(t *testing.T, texts []string, words ...string) {
	t.Helper()
	for _, word := range words {
		if all := strings.Join(texts, "\n"); !strings.Contains(all, word) {
			t.Errorf("no %q in:\n%s", word, all)
		}
	}
}

// storeOf hands a run's set to the product's own models.
func storeOf(run *fitting.Run) *params.Store { return describe(run.Fits[0]).store() }

// gammas are those of binary NRTL, as Renon and Prausnitz write them.
func (l *loaded) gammas(names [2]string, T, x1 float64) [2]float64 {
	back, x2 := [2]string{names[1], names[0]}, 1-x1
	t12, t21 := l.tau[names](T), l.tau[back](T)
	g12, g21 := math.Exp(-l.alpha[names](T)*t12), math.Exp(-l.alpha[back](T)*t21)
	d1, d2 := x1+x2*g21, x2+x1*g12
	return [2]float64{
		math.Exp(x2 * x2 * (t21*g21*g21/(d1*d1) + t12*g12/(d2*d2))),
		math.Exp(x1 * x1 * (t12*g12*g12/(d2*d2) + t21*g21/(d1*d1))),
	}
}

// cpaPressure is that of simplified CPA for a binary, with the sites solved by damped substitution.
func (l *loaded) cpaPressure(names [2]string, T, v, x1 float64) float64 {
	x, rt := map[string]float64{names[0]: x1, names[1]: 1 - x1}, gasConstant*T
	var root [2]float64
	var sites []site
	b := 0.0
	for i, name := range names {
		c := l.cpa[name]
		root[i], b = x[name]*math.Sqrt(c.a0)*(1+c.c1*(1-math.Sqrt(T/c.Tc))), b+x[name]*c.b
		for _, kind := range c.sites {
			sites = append(sites, site{name, kind})
		}
	}
	a, g := root[0]*root[0]+root[1]*root[1]+2*root[0]*root[1]*(1-l.kij[names](T)), 1/(1-1.9*b/(4*v))
	delta := func(s, o site) float64 {
		bond := l.association[[2]site{s, o}]
		return g * math.Expm1(bond[0]/rt) * bond[1] * (l.cpa[s.component].b + l.cpa[o.component].b) / 2
	}
	free, bonded := make([]float64, len(sites)), 0.0
	for range 3000 {
		bonded = 0
		for i, s := range sites {
			sum := 0.0
			for j, o := range sites {
				d := delta(s, o)
				if l.elliott {
					d = math.Sqrt(delta(s, site{s.component, o.kind}) * delta(site{o.component, s.kind}, o))
				}
				sum += x[o.component] * free[j] * d / v
			}
			free[i] = (free[i] + 1/(1+sum)) / 2
			bonded += x[s.component] * (1 - free[i])
		}
	}
	return rt/(v-b) - a/(v*(v+b)) - rt*g*bonded/(2*v)
}
