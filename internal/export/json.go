package export

import (
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/result"
)

// The complete sets, for scripts. The names of the members are a promise to those: rename none.
func init() { formats["json"] = format{tool: "JSON", file: "parameters.json", write: writeJSON} }

type wholeRun struct {
	Format  int        `json:"format"`
	Title   string     `json:"title"`
	Version string     `json:"version"`
	Sets    []wholeSet `json:"sets"`
}

type wholeSet struct {
	Group      *string                                    `json:"group"`
	Status     result.Status                              `json:"status"`
	Model      result.Ordered[string]                     `json:"model"`
	Parameters result.Ordered[wholeNumber]                `json:"parameters"`
	Settings   result.Ordered[wholeSetting]               `json:"settings"`
	Ranges     result.Ordered[result.Ordered[[2]float64]] `json:"ranges"` // by table and column, SI
}

type wholeNumber struct {
	Value  float64       `json:"value"`
	Unit   string        `json:"unit"`
	Stderr result.Number `json:"stderr"`
	Fitted bool          `json:"fitted"`
	Source string        `json:"source"`
}

type wholeSetting struct {
	Text   string             `json:"text,omitempty"`
	Counts map[string]float64 `json:"counts,omitempty"`
	Source string             `json:"source"`
}

func writeJSON(w *writer) error {
	whole := wholeRun{Format: 1, Title: w.run.Job.Title, Version: w.run.Result.Version}
	for _, fit := range w.fits {
		whole.Sets = append(whole.Sets, describeWhole(fit))
	}
	content, err := result.Encode(whole)
	w.load(`import json; sets = json.load(open(%s, encoding="utf-8"))["sets"]`, quote(w.add("", content)))
	return err
}

// describeWhole puts the fitted numbers first.
func describeWhole(fit *fitting.Fit) wholeSet {
	whole, saved := wholeSet{Group: fit.Name, Status: fit.Result.Status}, fit.Set()
	for _, choice := range saved.Model {
		whole.Model.Add(choice[0], choice[1])
	}
	for _, p := range fit.Result.Parameters {
		whole.Parameters.Add(p.Value.Path, wholeNumber{p.Value.Value, p.Value.Unit, p.Value.Stderr, true, "fitted"})
	}
	for _, n := range saved.Numbers {
		if whole.Parameters.Get(n.Path) == nil {
			whole.Parameters.Add(n.Path, wholeNumber{n.Value, n.Unit, result.None, false, n.Source})
		}
	}
	for _, s := range saved.Settings {
		whole.Settings.Add(s.Path, wholeSetting{s.Text, s.Counts, s.Source})
	}
	for table, part := range fit.Parts {
		var ranges result.Ordered[[2]float64]
		for _, span := range fit.Ranges(table) {
			ranges.Add(span.Name, [2]float64{span.Value.Min, span.Value.Max})
		}
		whole.Ranges.Add(part.Name, ranges)
	}
	return whole
}
