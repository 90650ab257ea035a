package main

import (
	"math"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/configs"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/objective"
)

// The examples whose core radius is also freed, under the name EXAMPLE+a.
var insolublePromoters = []string{
	"cyclohexane", "cyclopentane", "11-dimethylcyclohexane", "cis-12-dimethylcyclohexane", "methylcyclohexane", "22-dimethylpentane",
}

func exampleFiles() []string {
	var files []string
	for _, name := range configs.Examples() {
		files = append(files, filepath.Join("configs", name+".toml"))
	}
	return files
}

// jobFits returns the fits of job files whose names are wanted: one for each group that has something to fit.
func jobFits(files []string, wanted *regexp.Regexp) ([]benchmark, error) {
	var benchmarks []benchmark
	add := func(name string, problem *objective.Problem) {
		if len(problem.Free()) > 0 && wanted.MatchString(name) {
			landscape, _ := fitting.Landscape(problem, nil)
			benchmarks = append(benchmarks, benchmark{name, landscape, math.Inf(1)})
		}
	}
	for _, file := range files {
		run, err := fitting.Prepare(file, job.Overrides{})
		if err != nil {
			return nil, err
		}
		for _, group := range run.Groups {
			if group.Name == nil {
				add(run.Job.Name(), group.Problem)
			} else {
				add(run.Job.Name()+" "+*group.Name, group.Problem)
			}
		}
		if slices.Contains(insolublePromoters, run.Job.Name()) {
			problem, err := withFreeCoreRadius(run.Groups[0].Problem)
			if err != nil {
				return nil, err
			}
			add(run.Job.Name()+"+a", problem)
		}
	}
	return benchmarks, nil
}

// withFreeCoreRadius adds a, from 0.3 to 1.5 Å and with no start, to a fit of sigma and epsilon.
func withFreeCoreRadius(problem *objective.Problem) (*objective.Problem, error) {
	sigma := problem.Free()[0].Path
	path := sigma[:strings.LastIndex(sigma, ".")] + ".a"
	definition := problem.Definition()
	others := slices.DeleteFunc(slices.Clone(definition.Parameters), func(p objective.Parameter) bool { return p.Path == path })
	definition.Parameters = append(others, objective.Parameter{Path: path, Fit: &objective.Fit{Min: new(0.3), Max: new(1.5)}})
	return objective.New(definition)
}
