package result

import (
	"slices"

	"gonum.org/v1/gonum/stat"
)

// SpreadOf describes refits, each of which has a value for every parameter. It returns nil for no refits.
func SpreadOf(parameters Ordered[Parameter], samples [][]float64) Ordered[Spread] {
	if len(samples) == 0 {
		return nil
	}
	var spreads Ordered[Spread]
	values := make([]float64, len(samples))
	for i, p := range parameters {
		for k, sample := range samples {
			values[k] = sample[i]
		}
		mean, sd := stat.MeanStdDev(values, nil)
		s := Spread{Mean: Number(mean), SD: Number(sd), Min: Number(slices.Min(values)), Max: Number(slices.Max(values))}
		if s.Max-s.Min <= 1e-8*max(s.Max, -s.Min) { // no search resolves less
			s.SD = None
		}
		spreads.Add(p.Name, s)
	}
	return spreads
}
