package optimizers_test

import (
	"context"
	"fmt"

	"github.com/thermofit/thermofit/optimizers"
)

func ExampleMinimize() {
	problem := optimizers.Problem{
		NewObjective: func() optimizers.Objective {
			return optimizers.Objective{Value: func(x []float64) float64 {
				return 100*(x[1]-x[0]*x[0])*(x[1]-x[0]*x[0]) + (1-x[0])*(1-x[0])
			}}
		},
		Lower: []float64{-2, -2},
		Upper: []float64{0.5, 2},
	}
	result, err := optimizers.Minimize(context.Background(), problem, optimizers.Hybrid{}, optimizers.Settings{Seed: 1})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Printf("%.4f %.4f %v\n", result.X, result.Value, result.Stop == optimizers.Converged)
	// Output: [0.5000 0.2500] 0.2500 true
}
