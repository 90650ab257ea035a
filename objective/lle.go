package objective

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/thermo/equilibrium"
)

func init() {
	kinds["lle"] = kind{predicts: []string{"x"}, keys: []string{"components"}, build: newLLE}
}

// lle predicts the two liquids, x and xx, that are stable together at each row's T and P.
type lle struct {
	coexistence

	// order is the sign of the first component's xx less its x, over the whole table, for the rows
	// that give only one of them. With 0, such a row takes the nearer liquid.
	order float64
}

func newLLE(b *builder) (predictor, error) {
	l := &lle{}
	var err error
	if l.t, err = b.input("T", "", anyTemperature); err != nil {
		return nil, err
	}
	if b.data.Column("P", "") == nil {
		if l.p = slices.Repeat([]float64{atmospheric}, b.data.Rows); b.model.Liquid == "fluid" {
			b.store.Warn("%s: the table has no P, so the liquids are taken at 101.325 kPa", b.data.Name)
		}
	} else if b.model.Liquid != "fluid" {
		l.p = slices.Repeat([]float64{atmospheric}, b.data.Rows)
	} else if l.p, err = b.input("P", "", anyPressure); err != nil {
		return nil, err
	}
	if err = l.readPhases(b, "xx"); err != nil {
		return nil, err
	}
	if l.x.columns+l.y.columns == 0 && !b.data.Unmeasured {
		return nil, keyError("file", "an lle table needs the composition of a liquid").fix(`add columns such as "x %s" and "xx %[1]s"`, l.x.names[0])
	}
	if err = l.requireTieLines("xx", "fill them in, or leave the row out with where"); err != nil {
		return nil, err
	}
	l.order = consistentOrder(l.x, l.y)
	l.solver, err = equilibrium.NewLiquids(b.store, b.model, l.x.names)
	return l, err
}

// consistentOrder is +1 if every xx of the first component is above every x, -1 if below, and else 0.
func consistentOrder(x, xx composition) float64 {
	extremes := func(c composition) (low, high float64) {
		low, high = math.Inf(1), math.Inf(-1)
		for row := range len(c.fractions) / len(c.names) {
			if c.has(row) {
				low, high = min(low, c.row(row)[0]), max(high, c.row(row)[0])
			}
		}
		return low, high
	}
	low, high := extremes(x)
	otherLow, otherHigh := extremes(xx)
	switch {
	case low > high || otherLow > otherHigh:
		return 0
	case otherLow >= high:
		return 1
	case otherHigh <= low:
		return -1
	}
	return 0
}

func (l *lle) outputs() []Output { return append(l.x.outputs("x"), l.y.outputs("xx")...) }

func (l *lle) predict(row int, calculated []float64) (gap float64, solved bool) {
	l.load(row, equilibrium.Composition)
	n, nearest := len(l.state.X), math.Inf(1)
	offer := func(x, xx []float64) {
		if miss := l.miss(row, x, xx); miss < nearest {
			nearest = miss
			copy(calculated, x)
			copy(calculated[n:], xx)
		}
	}
	if l.binary() {
		var ties []equilibrium.Tie
		ties, gap = l.solver.TieLines(l.state.P)
		l.solved = len(ties) > 0
		for i := range ties {
			lean, rich := ties[i].X[:], ties[i].Y[:]
			if named := 1 - max(0, l.x.remainder); lean[named] > rich[named] {
				lean, rich = rich, lean
			}
			offer(lean, rich)
			offer(rich, lean)
		}
	} else if gap, l.solved = l.flashMiddle(); l.solved {
		offer(l.state.X, l.state.Y)
		offer(l.state.Y, l.state.X)
	}
	return gap, l.solved
}

// miss is how far a pair of liquids lies from those of a row.
func (l *lle) miss(row int, x, xx []float64) (sum float64) {
	if l.x.has(row) {
		sum += squaredDistance(x, l.x.row(row))
	}
	if l.y.has(row) {
		sum += squaredDistance(xx, l.y.row(row))
	}
	if l.binary() && l.order*(xx[0]-x[0]) < 0 {
		sum += 10
	}
	return sum
}

func (l *lle) describe(int) []Detail {
	if l.solved {
		return nil
	}
	return []Detail{{Name: "reason", Text: "the model's liquid does not split here"}}
}
