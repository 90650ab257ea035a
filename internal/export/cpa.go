package export

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo"
	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

// cpaPure is a = a0 (1 + c1 s + c2 s² + c3 s³)² with s = 1 - √(T/Tc), and c1 alone above Tc.
// No target has c2 and c3.
type cpaPure struct {
	a0, b, c1, c2, c3 float64
	scheme            string // in lower case
	epsilon, beta     float64
}

// schemeSites lists each scheme's sites. A hydrogen H bonds with a lone pair e, and A with any site.
var schemeSites = map[string][]string{
	"inert": {}, "1a": {"A"}, "2b": {"e", "H"}, "3b": {"e", "e", "H"}, "4c": {"e", "e", "H", "H"}, "solvating": {"e"}, "solvating-2": {"e", "e"},
}

func sitesBond(first, second string) bool { return first != second || first == "A" }

func (s *set) describeCPA(p pureFluid, scheme string) cpaPure {
	at := func(key string) float64 { return s.value("cpa", p.name, key) }
	c := cpaPure{a0: at("a0"), b: at("b"), c1: at("c1"), scheme: strings.ToLower(scheme), epsilon: at("epsilon"), beta: at("beta")}
	if s.has("cpa", p.name, "a0") {
		return c
	}
	// A gas follows SRK from its critical constants, so a0 and m can be read off that equation.
	srk, _ := eos.New(params.Fixed(map[string]float64{
		params.Path("component", p.name, "Tc"): p.Tc, params.Path("component", p.name, "Pc"): p.Pc, params.Path("component", p.name, "omega"): p.omega,
	}), "srk", []string{p.name}) // SRK is never refused
	alone := []float64{1}
	a := func(T float64) float64 {
		srk.SetT(T)
		c.b = srk.Covolume(alone)
		return 6 * c.b * c.b * (thermo.R*T/c.b - srk.Pressure(2*c.b, alone))
	}
	c.a0 = a(p.Tc)
	c.c1 = 2 * (math.Sqrt(a(p.Tc/4)/c.a0) - 1)
	if prefix := params.Path("mathias-copeman", p.name); s.has(prefix, "c1") {
		c.c1, c.c2, c.c3 = s.value(prefix, "c1"), s.value(prefix, "c2"), s.value(prefix, "c3")
	}
	return c
}

func (p pureFluid) rootAlpha(T float64) float64 {
	s := 1 - math.Sqrt(T/p.Tc)
	below := max(s, 0)
	return 1 + s*(p.c1+below*(p.c2+below*p.c3))
}

// lacks names the Mathias-Copeman terms.
func (p pureFluid) lacks(s *set) (lacking []string) {
	for _, key := range []string{"c2", "c3"} {
		if p.scheme != "" && (p.c2 != 0 || p.c3 != 0) && s.value("mathias-copeman", p.name, key) != 0 {
			lacking = append(lacking, s.spell("mathias-copeman", p.name, key))
		}
	}
	return lacking
}

// refit leaves c1 alone to describe a(T), keeping the critical point, and returns the worst relative error.
func (p *pureFluid) refit(span params.Range) float64 {
	exact := *p
	var moment, norm float64
	for _, T := range nodes(span, fitNodes) {
		s := 1 - math.Sqrt(T/p.Tc)
		moment, norm = moment+s*(exact.rootAlpha(T)-1), norm+s*s
	}
	if p.c2, p.c3 = 0, 0; span.Min < p.Tc {
		p.c1 = moment / norm
	}
	return worst(func(T float64) float64 { return math.Pow(p.rootAlpha(T)/exact.rootAlpha(T), 2) - 1 }, span)
}

// bond is the association between two components, with ε and β by CR-1 unless they are given.
type bond struct {
	pair
	first, second pureFluid
	epsilon, beta float64
	given         []string // the keys that the set gives
	elliott       bool     // Δ is the geometric mean of the two components' own, in place of all that
}

func (s *set) describeBonds() {
	for i, first := range s.pure {
		for _, second := range s.pure[i+1:] {
			prefix := params.Path("cpa", first.name, second.name)
			rule, bonds := s.settings[params.Path(prefix, "rule")]
			if !bonds {
				continue
			}
			b := bond{
				pair: pair{first.name, second.name}, first: first, second: second,
				epsilon: (first.epsilon + second.epsilon) / 2, beta: math.Sqrt(first.beta * second.beta),
				elliott: slices.Contains([]string{"elliott", "ecr"}, strings.ToLower(rule.Text)),
			}
			if s.has(prefix, "epsilon") {
				b.epsilon, b.given = s.value(prefix, "epsilon"), append(b.given, "epsilon")
			}
			if s.has(prefix, "beta") {
				b.beta, b.given = s.value(prefix, "beta"), append(b.given, "beta")
			}
			s.bonds = append(s.bonds, b)
		}
	}
}

// strength is Δ/g.
func strength(epsilon, beta, b, T float64) float64 {
	return math.Expm1(epsilon/(thermo.R*T)) * beta * b
}

// makeExplicit gives a bond by Elliott's rule the ε and β that come closest over a span, and returns
// the worst relative error in Δ.
func (b *bond) makeExplicit(span params.Range) float64 {
	ratio := func(T float64) float64 {
		own := strength(b.first.epsilon, b.first.beta, b.first.b, T) * strength(b.second.epsilon, b.second.beta, b.second.b, T)
		return strength(b.epsilon, b.beta, (b.first.b+b.second.b)/2, T) / math.Sqrt(own)
	}
	if b.elliott = false; b.beta == 0 || b.epsilon == 0 {
		return 0
	}
	for range 4 { // Δ is not quite exponential in ε, so each pass leaves a little for the next
		factor, exponent := fitExponential(ratio, span)
		b.epsilon, b.beta = b.epsilon-thermo.R*exponent, b.beta/factor
	}
	return worst(func(T float64) float64 { return ratio(T) - 1 }, span)
}

// refuseScheme is for an association scheme that the target lacks.
func (w *writer) refuseScheme(p pureFluid) error {
	return refuse("%s has no association scheme like the %s of %s", w.format.tool, strings.ToUpper(p.scheme), p.name).
		Fix("export --to clapeyron, or fit again with another %s", params.Quote(params.Path("cpa", p.name, "scheme")))
}
