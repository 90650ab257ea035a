package export

import (
	"math"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/thermo/eos"
	"github.com/thermofit/thermofit/thermo/params"
)

// pureFluid is a component of the equation of state. Under CPA, Pc and omega may be zero.
type pureFluid struct {
	name          string
	Tc, Pc, omega float64
	cpaPure
}

// kijPair is k_ij(T). Where the model is not a series, exact stands for it until it has been refitted.
type kijPair struct {
	pair
	k     series
	exact func(T float64) float64
}

var kijKeys = [termCount]string{constant: "k0", linear: "k1", inverse: "k2"}

// constantKij is the form that most targets offer.
var constantKij = []terms{{constant}}

func (s *set) describeFluid() {
	s.fluid = s.model["fluid"]
	for _, owner := range s.owners("component", "Tc") {
		name := owner[0]
		p := pureFluid{name: name, Tc: s.value("component", name, "Tc"), Pc: s.value("component", name, "Pc"), omega: s.value("component", name, "omega")}
		if scheme, ok := s.settings[params.Path("cpa", name, "scheme")]; ok {
			p.cpaPure = s.describeCPA(p, scheme.Text)
		} else if s.fluid == "cpa" || !s.has("component", name, "Pc") || !s.has("component", name, "omega") {
			continue
		}
		s.pure = append(s.pure, p)
	}
	slices.SortFunc(s.pure, func(a, b pureFluid) int { return strings.Compare(a.name, b.name) })
	for _, p := range everyPair(s.fluidNames()) {
		k := kijPair{pair: p}
		for _, t := range (terms{constant, linear, inverse}) {
			k.k[t] = s.value("kij", p[0], p[1], kijKeys[t])
		}
		if s.fluid == "ppr78" {
			k.exact = s.groupKij(p)
		}
		if k.exact != nil || s.has("kij", p[0], p[1], "k0") {
			s.kij = append(s.kij, k)
		}
	}
	s.describeBonds()
}

func (s *set) fluidNames() (names []string) {
	for _, p := range s.pure {
		names = append(names, p.name)
	}
	return names
}

// groupKij returns PPR78's k_ij(T), and nil for a pair that it does not cover. It is read off the
// equation of state: at v = 2b, the residual Helmholtz energy over RT is ln 2 less a constant times a/b.
func (s *set) groupKij(p pair) func(T float64) float64 {
	store := s.store()
	model, err := eos.New(store, "ppr78", p[:])
	if err != nil || len(store.Missing()) > 0 {
		return nil
	}
	a := func(x ...float64) float64 {
		b := model.Covolume(x)
		return b * (math.Ln2 - model.Helmholtz(2*b, x))
	}
	return func(T float64) float64 {
		model.SetT(T)
		first, second := a(1, 0), a(0, 1)
		return 1 - (4*a(0.5, 0.5)-first-second)/(2*math.Sqrt(first*second))
	}
}

// lacks names the terms of k_ij that the nearest of a target's forms has no place for.
func (k kijPair) lacks(forms []terms, s *set) (lacking []string) {
	if k.exact != nil {
		return []string{"PPR78's kij(T) of " + k.String()}
	}
	nearest := slices.MinFunc(forms, func(a, b terms) int { return len(k.k.beyond(a)) - len(k.k.beyond(b)) })
	for _, t := range k.k.beyond(nearest) {
		lacking = append(lacking, s.spell("kij", k.pair[0], k.pair[1], kijKeys[t]))
	}
	return lacking
}

// refit puts k_ij into the best of a target's forms, and returns that with its worst error.
func (k *kijPair) refit(forms []terms, span params.Range) (best terms, least float64) {
	exact := k.exact
	if exact == nil {
		exact = k.k.at
	}
	for _, form := range forms {
		fitted := form.fit(exact, span)
		if e := worst(func(T float64) float64 { return fitted.at(T) - exact(T) }, span); best == nil || e < least {
			k.k, k.exact, best, least = fitted, nil, form, e
		}
	}
	return best, least
}

// kijMatrix returns the constant k_ij in the order of the pure fluids.
func (s *set) kijMatrix() [][]float64 {
	names := s.fluidNames()
	matrix := make([][]float64, len(names))
	for i := range matrix {
		matrix[i] = make([]float64, len(names))
	}
	for _, k := range s.kij {
		i, j := slices.Index(names, k.pair[0]), slices.Index(names, k.pair[1])
		matrix[i][j], matrix[j][i] = k.k[constant], k.k[constant]
	}
	return matrix
}

// criticalColumns returns the pure fluids' constants.
func (s *set) criticalColumns() (Tc, Pc, omega []float64) {
	for _, p := range s.pure {
		Tc, Pc, omega = append(Tc, p.Tc), append(Pc, p.Pc), append(omega, p.omega)
	}
	return Tc, Pc, omega
}

// cubic returns "PR" or "SRK".
func (s *set) cubic() string {
	if s.fluid == "pr" || s.fluid == "ppr78" {
		return "PR"
	}
	return "SRK"
}

var cubics = []string{"pr", "srk", "ppr78"}

// The targets' Peng-Robinson equations have the m(ω) of 1976, or from heavyOmega on that of 1978.
const heavyOmega = 0.491

func m1976(omega float64) float64 { return 0.37464 + omega*(1.54226-0.26992*omega) }

func m1978(omega float64) float64 {
	return 0.379642 + omega*(1.48503+omega*(-0.164423+0.016666*omega))
}

// matchOmegas gives each heavy component the ω at which the target's m(ω) is that of the fit.
func (w *writer) matchOmegas() error {
	ours, theirs, year := m1976, m1978, "1978"
	if w.fluid == "ppr78" {
		ours, theirs, year = m1978, m1976, "1976"
	}
	for i, p := range w.pure {
		if w.cubic() != "PR" || w.format.switchesM == (w.fluid == "ppr78") || p.omega < heavyOmega {
			continue
		}
		const heaviest = 2.8 // the 1976 polynomial rises up to here
		low, high, m := heavyOmega, heaviest, ours(p.omega)
		if m < theirs(low) || m > theirs(high) {
			return refuse("%s takes the %s m(omega) for %s, and no omega gives it the fit's m = %.5g", w.format.tool, year, p.name, m).
				Fix("export to another format, or fit again with the other of fluid = \"pr\" and \"ppr78\"")
		}
		for high-low > 1e-15 {
			if mid := (low + high) / 2; theirs(mid) < m {
				low = mid
			} else {
				high = mid
			}
		}
		w.pure[i].omega = high
		w.warn("%s takes the %s m(omega) for %s, unlike the fit: its omega is exported as %.6g in place of %.6g, which gives the same a(T)",
			w.format.tool, year, p.name, high, p.omega)
	}
	return nil
}
