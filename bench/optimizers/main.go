// Command optimizers prints, as a Markdown table, how often each method finds the best known
// objective and how many evaluations it takes. Run it from the repository's root. Job files
// given as arguments take the place of the examples and the standard functions.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"os"
	"regexp"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/optimizers"
)

// A benchmark is a problem. Its minimum is +Inf if it is known only from the searches.
type benchmark struct {
	name    string
	problem optimizers.Problem
	minimum float64
}

type namedMethod struct {
	name   string
	method optimizers.Method
}

var allMethods = []namedMethod{
	{"hybrid", optimizers.Hybrid{}},
	{"least-squares", optimizers.LeastSquares{}},
	{"nelder-mead", optimizers.NelderMead{}},
	{"genetic", optimizers.Genetic{}},
	{"differential-evolution", optimizers.DifferentialEvolution{}},
	{"cma-es", optimizers.CMAES{}},
}

var (
	casePattern   = flag.String("cases", "", "run the cases whose names match this regular expression")
	methodPattern = flag.String("methods", "", "run the methods whose names match this regular expression")
	seeds         = flag.Int("seeds", 50, "number of seeds")
	firstSeed     = flag.Uint64("first-seed", 1, "the first seed")
	budget        = flag.Int("budget", 0, "evaluations for each search (0: the default budget)")
	workers       = flag.Int("workers", 1, "workers for each search (0: one per processor)")
	verbose       = flag.Bool("v", false, "print every search on stderr")
)

func main() {
	flag.Parse()
	if err := run(); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

func run() error {
	cases, caseErr := regexp.Compile(*casePattern)
	names, methodErr := regexp.Compile(*methodPattern)
	if err := errors.Join(caseErr, methodErr); err != nil {
		return err
	}
	files, functions := flag.Args(), []benchmark(nil)
	if len(files) == 0 {
		files, functions = exampleFiles(), standardFunctions()
	}
	benchmarks, err := jobFits(files, cases)
	if err != nil {
		return err
	}
	benchmarks = slices.DeleteFunc(append(benchmarks, functions...), func(b benchmark) bool { return !cases.MatchString(b.name) })
	methods := slices.DeleteFunc(allMethods, func(m namedMethod) bool { return !names.MatchString(m.name) })
	if len(benchmarks) == 0 || len(methods) == 0 || *seeds < 1 {
		return errors.New("nothing to run: check -cases, -methods and -seeds")
	}
	header := []string{"case", "n", "best"}
	for _, m := range methods {
		header = append(header, m.name)
	}
	printRow(header)
	fmt.Println("|---" + strings.Repeat("|--:", len(header)-1) + "|")
	for _, b := range benchmarks {
		row, err := b.row(methods)
		if err != nil {
			return fmt.Errorf("%s: %w", b.name, err)
		}
		printRow(row)
	}
	return nil
}

func printRow(cells []string) { fmt.Println("| " + strings.Join(cells, " | ") + " |") }

// row runs every method on every seed, and scores them against the best that any of them found.
func (b benchmark) row(methods []namedMethod) ([]string, error) {
	results, best := make([][]optimizers.Result, len(methods)), b.minimum
	for i, m := range methods {
		if m.method == (optimizers.LeastSquares{}) && b.problem.NewObjective().Residuals == nil {
			continue
		}
		for seed := *firstSeed; seed < *firstSeed+uint64(*seeds); seed++ {
			settings := optimizers.Settings{Seed: seed, Workers: *workers, MaxEvaluations: *budget}
			result, err := optimizers.Minimize(context.Background(), b.problem, m.method, settings)
			if err != nil {
				return nil, err
			}
			if *verbose {
				fmt.Fprintf(os.Stderr, "%s %s seed %d: %.8g in %d at %.5g\n", b.name, m.name, seed, result.Value, result.Evaluations, result.X)
			}
			results[i], best = append(results[i], result), min(best, result.Value)
		}
	}
	row := []string{b.name, fmt.Sprint(len(b.problem.Lower)), fmt.Sprintf("%.5g", best)}
	for _, r := range results {
		row = append(row, score(r, best))
	}
	return row, nil
}

// score gives the number of results within 1 % of best, and the median evaluations.
func score(results []optimizers.Result, best float64) string {
	const exactFit = 1e-18 // what rounding leaves of an objective whose minimum is zero
	if len(results) == 0 {
		return "-"
	}
	var successes int
	var evaluations []int
	for _, r := range results {
		if r.Value <= best+0.01*math.Abs(best)+exactFit {
			successes++
		}
		evaluations = append(evaluations, r.Evaluations)
	}
	slices.Sort(evaluations)
	return fmt.Sprintf("%d (%d)", successes, evaluations[len(evaluations)/2])
}
