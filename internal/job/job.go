// Package job reads a job file with its parameter sets and tables, and turns it into problems to fit.
package job

import (
	"math"
	"path/filepath"
	"strings"

	"github.com/thermofit/thermofit/objective"
	"github.com/thermofit/thermofit/thermo"
)

// Format is the version of job files and parameter sets that this release writes and reads.
const Format = 1

// Job is a job file, read and checked as far as can be without its models.
type Job struct {
	File       string
	Title      string
	Each       string
	Model      thermo.Model // empty where nobody chose
	Parameters []objective.Parameter
	Tables     []*Table
	Optimizer  Optimizer
	Warnings   []string

	root     node
	entries  map[string]entry // by path
	includes []*set
}

// Optimizer is the job's [optimizer]. Zero means the method's default.
type Optimizer struct {
	Method                                   string
	Seed                                     uint64
	Population, Generations, Islands, Starts int
	MaxEvaluations                           int
}

// Overrides come from the command line.
type Overrides struct {
	Data map[string]string // table name to file
	Seed *uint64
}

// Load reads a job. Every error is a *fault.Error.
func Load(file string, overrides Overrides) (*Job, error) {
	root, err := readDocument(file)
	if err != nil {
		return nil, err
	}
	root.allow("", "format", "title", "include", "each", "model", "parameters", "data", "optimizer")
	checkFormat(root)
	j := &Job{File: file, root: root, Title: root.get("title").text(), Each: root.get("each").text(), Optimizer: readOptimizer(root.get("optimizer"))}
	if overrides.Seed != nil {
		j.Optimizer.Seed = *overrides.Seed
	}
	own := readLayer(root, "job")
	if root.doc.err != nil {
		return nil, root.doc.err
	}
	if j.includes, err = readIncludes(root, nil); err != nil {
		return nil, err
	}
	j.merge(own)
	if err := j.readTables(overrides.Data); err != nil {
		return nil, err
	}
	return j, nil
}

// Name is the job file's name without its extension.
func (j *Job) Name() string {
	return strings.TrimSuffix(filepath.Base(j.File), filepath.Ext(j.File))
}

// Spelling returns a path as the job spelt it, without quotes.
func (j *Job) Spelling(path string) string {
	if e, ok := j.entries[path]; ok {
		return e.spelling
	}
	return path
}

// FromEarlierFit reports whether a fitted parameter inherits its start from a set that was itself
// fitted to data, which may include the rows that a study holds out.
func (j *Job) FromEarlierFit(path string) bool {
	e := j.entries[path]
	return e.inherited != nil && e.inherited.fitted
}

func checkFormat(root node) {
	n := root.get("format")
	if version := n.whole(1, math.MaxInt32); version > Format {
		n.fail(n.fault("this file has format %d, and this release reads up to %d", version, Format).Fix("install a newer thermofit"))
	}
}

func readOptimizer(n node) Optimizer {
	n.allow("[optimizer]", "method", "seed", "population", "generations", "islands", "starts", "max-evaluations")
	o := Optimizer{
		Method: "hybrid", Seed: 1,
		Population:     int(n.get("population").whole(4, 100_000)),
		Generations:    int(n.get("generations").whole(1, 10_000_000)),
		Islands:        int(n.get("islands").whole(1, 100)),
		Starts:         int(n.get("starts").whole(1, 1000)),
		MaxEvaluations: int(n.get("max-evaluations").whole(1, math.MaxInt32)),
	}
	if method := n.get("method"); method.exists() {
		o.Method = method.choice("hybrid", "nelder-mead", "genetic", "differential-evolution", "cma-es", "least-squares")
	}
	if seed := n.get("seed"); seed.exists() {
		o.Seed = uint64(seed.whole(0, math.MaxInt64))
	}
	const populations = "hybrid genetic differential-evolution cma-es"
	for _, knob := range [][2]string{{"population", populations}, {"generations", populations}, {"islands", "hybrid genetic"}, {"starts", "hybrid"}} {
		if key := n.get(knob[0]); key.exists() && !strings.Contains(knob[1], o.Method) {
			n.fail(key.fault("the %s method has no %s", o.Method, key.key).Fix("remove it, or choose another method"))
		}
	}
	return o
}
