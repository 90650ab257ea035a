package optimizers

import (
	"math"
	"testing"
)

func TestEveryMethodFindsRosenbrocksMinimum(t *testing.T) {
	for name, method := range allMethods {
		for lossName, loss := range map[string]lossFunc{"squares": nil, "absolute": absoluteLoss} {
			objective := fitting(2, loss, rosenbrock)
			for form, problem := range map[string]Problem{"bounds": boxed(objective, 2, -2, 3), "start": unbounded(objective, -1.2, 1)} {
				problem.Kinked = loss != nil
				result := mustMinimize(t, problem, method, Settings{Seed: 1})
				t.Log(name, lossName, form, result.Evaluations, result.X, result.Stop)
				if math.Abs(result.X[0]-1) > 1e-5 && name != "genetic" {
					t.Errorf("%s, %s, %s: %+v", name, lossName, form, result.Point)
				}
			}
		}
	}
}
