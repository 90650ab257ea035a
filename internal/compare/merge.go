package compare

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/internal/result"
)

// merged returns the score of two sets of rows together. Either may be nil.
func merged(a, b *result.Score) *result.Score {
	if a == nil {
		return b
	}
	if b == nil {
		return a
	}
	sum := &result.Score{N: a.N + b.N, Unsolved: a.Unsolved + b.Unsolved, Quantities: slices.Clone(a.Quantities)}
	for _, q := range b.Quantities {
		d, e := sum.Quantities.Get(q.Name), q.Value
		switch {
		case d == nil:
			sum.Quantities.Add(q.Name, e)
		case d.N == 0:
			*d = e
		case e.N > 0:
			share := result.Number(e.N) / result.Number(d.N+e.N)
			mean := func(x, y result.Number) result.Number { return x + share*(y-x) }
			*d = result.Deviation{
				N: d.N + e.N, AADPercent: mean(d.AADPercent, e.AADPercent), BiasPercent: mean(d.BiasPercent, e.BiasPercent), MaxPercent: max(d.MaxPercent, e.MaxPercent),
				MAE: mean(d.MAE, e.MAE), RMSE: result.Number(math.Sqrt(float64(mean(d.RMSE*d.RMSE, e.RMSE*e.RMSE)))), Bias: mean(d.Bias, e.Bias), Max: max(d.Max, e.Max),
			}
		}
	}
	return sum
}
