package main

import (
	"math"
	"slices"

	"github.com/thermofit/thermofit/optimizers"
)

// standardFunctions are the usual multimodal tests, raised where needed so that the minimum is 1
// or more and "within 1 %" has a meaning. The boxes are off centre, since the middle is always tried.
func standardFunctions() []benchmark {
	return []benchmark{
		function("goldstein-price-2", 2, -2, 2, 3, goldsteinPrice),
		function("rastrigin-2", 2, -5.12, 8.5, 1, rastrigin),
		function("rastrigin-5", 5, -5.12, 8.5, 1, rastrigin),
		function("ackley-5", 5, -25, 40, 1, ackley),
		function("griewank-2", 2, -40, 60, 1, griewank),
		function("levy-5", 5, -10, 10, 1, levy),
		function("styblinski-tang-5", 5, -5, 5, 1, styblinskiTang),
		function("rosenbrock-10", 10, -5, 10, 1, rosenbrock),
	}
}

func function(name string, variables int, lower, upper, minimum float64, f func([]float64) float64) benchmark {
	return benchmark{name: name, minimum: minimum, problem: optimizers.Problem{
		NewObjective: func() optimizers.Objective { return optimizers.Objective{Value: f} },
		Lower:        slices.Repeat([]float64{lower}, variables),
		Upper:        slices.Repeat([]float64{upper}, variables),
	}}
}

func square(v float64) float64 { return v * v }

func goldsteinPrice(x []float64) float64 {
	a, b := x[0], x[1]
	return (1 + square(a+b+1)*(19-14*a+3*a*a-14*b+6*a*b+3*b*b)) *
		(30 + square(2*a-3*b)*(18-32*a+12*a*a+48*b-36*a*b+27*b*b))
}

func rastrigin(x []float64) float64 {
	sum := 1.0
	for _, v := range x {
		sum += 10 + v*v - 10*math.Cos(2*math.Pi*v)
	}
	return sum
}

func ackley(x []float64) float64 {
	var squares, cosines float64
	for _, v := range x {
		squares += v * v / float64(len(x))
		cosines += math.Cos(2*math.Pi*v) / float64(len(x))
	}
	return 1 + 20 + math.E - 20*math.Exp(-0.2*math.Sqrt(squares)) - math.Exp(cosines)
}

// griewank is stretched tenfold, to put its second-best minimum more than 1 % above the best.
func griewank(x []float64) float64 {
	sum, product := 0.0, 1.0
	for i, v := range x {
		sum += v * v / 4000
		product *= math.Cos(v / math.Sqrt(float64(i+1)))
	}
	return 1 + 10*(1+sum-product)
}

func levy(x []float64) float64 {
	w := func(i int) float64 { return 1 + (x[i]-1)/4 }
	last := len(x) - 1
	sum := 1 + square(math.Sin(math.Pi*w(0))) + square(w(last)-1)*(1+square(math.Sin(2*math.Pi*w(last))))
	for i := range last {
		sum += square(w(i)-1) * (1 + 10*square(math.Sin(math.Pi*w(i)+1)))
	}
	return sum
}

func styblinskiTang(x []float64) float64 {
	term := func(v float64) float64 { return (square(v*v) - 16*v*v + 5*v) / 2 }
	const lowest = -2.903534 // the lowest root of the term's derivative, 4v³ - 32v + 5
	sum := 1.0
	for _, v := range x {
		sum += term(v) - term(lowest)
	}
	return sum
}

func rosenbrock(x []float64) float64 {
	sum := 1.0
	for i := range len(x) - 1 {
		sum += 100*square(x[i+1]-x[i]*x[i]) + square(1-x[i])
	}
	return sum
}
