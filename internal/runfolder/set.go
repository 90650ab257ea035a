package runfolder

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/job"
	"github.com/thermofit/thermofit/internal/result"
	"github.com/thermofit/thermofit/thermo/params"
)

// encodeSet writes a fit's parameters.toml.
func encodeSet(run *fitting.Run, fit *fitting.Fit) []byte {
	var b bytes.Buffer
	set := fit.Set()
	fmt.Fprintf(&b, "# A thermofit parameter set. Its values hold together, and under this [model]: include the file whole.\nformat = %d\n", job.Format)
	if run.Job.Title != "" {
		fmt.Fprintf(&b, "title = %s\n", job.Quote(run.Job.Title))
	}
	b.WriteString("\n[model]\n")
	for _, choice := range set.Model {
		if choice[0] != "dissolved-gas" {
			choice[1] = job.Quote(choice[1])
		}
		fmt.Fprintf(&b, "%s = %s\n", choice[0], choice[1])
	}
	b.WriteString("\n[parameters]\n")
	writeParameters(&b, fit, set)
	writeOrigin(&b, run, fit)
	return b.Bytes()
}

// writeParameters writes the fitted numbers first, then the fixed ones and the settings.
func writeParameters(b *bytes.Buffer, fit *fitting.Fit, set fitting.Set) {
	fitted := map[string]bool{}
	for _, p := range fit.Result.Parameters {
		fitted[p.Value.Path] = true
	}
	line := func(path, value string, remarks ...string) {
		remarks = slices.DeleteFunc(remarks, func(remark string) bool { return remark == "" })
		comment := job.Quote(strings.Join(remarks, "; "))
		fmt.Fprintf(b, "%s = %s  # %s\n", params.Quote(path), value, comment[1:len(comment)-1])
	}
	for _, first := range []bool{true, false} {
		for _, n := range set.Numbers {
			if fitted[n.Path] == first {
				line(n.Path, tomlFloat(n.Value), n.Unit, n.Source)
			}
		}
		if first && len(fitted) > 0 {
			b.WriteByte('\n')
		}
	}
	for _, s := range set.Settings {
		line(s.Path, job.SettingText(s), s.Source)
	}
}

func tomlFloat(value float64) string {
	text := strconv.FormatFloat(value, 'g', -1, 64)
	if !strings.ContainsAny(text, ".en") && !math.IsNaN(value) {
		return text + ".0"
	}
	return strings.ToLower(text)
}

func writeOrigin(b *bytes.Buffer, run *fitting.Run, fit *fitting.Fit) {
	var fitted []string
	for _, p := range fit.Result.Parameters {
		fitted = append(fitted, job.Quote(p.Value.Path))
	}
	fmt.Fprintf(b, "\n[origin]\nversion = %s\nstatus = %q\nmethod = %q\nseed = %d\nobjective = %s\nfitted = [%s]\n",
		job.Quote(run.Result.Version), fit.Result.Status, run.Result.Method, run.Result.Seed, tomlFloat(float64(fit.Result.Objective)), strings.Join(fitted, ", "))
	if fit.Name != nil {
		fmt.Fprintf(b, "group = %s\n", job.Quote(*fit.Name))
	}
	for table, part := range fit.Parts {
		fmt.Fprintf(b, "\n[[origin.data]]\nname = %s\nfile = %s\nsha256 = \"%x\"\nkind = %q\n",
			job.Quote(part.Name), job.Quote(part.SavedAs()), sha256.Sum256(part.Content), part.Data.Kind)
		for _, span := range fit.Ranges(table) {
			fmt.Fprintf(b, "range.%s = [%.12g, %.12g]  # SI\n", job.Quote(span.Name), span.Value.Min, span.Value.Max)
		}
		scores := fit.Result.Data[table].Value
		writeScore(b, "train", scores.Train)
		writeScore(b, "test", scores.Test)
	}
}

func writeScore(b *bytes.Buffer, role string, score *result.Score) {
	if score == nil {
		return
	}
	fmt.Fprintf(b, "%s.n = %d\n%[1]s.unsolved = %[3]d\n", role, score.N, score.Unsolved)
	for _, q := range score.Quantities {
		var fields []string
		for _, field := range []result.Entry[result.Number]{
			{Name: "aad_percent", Value: q.Value.AADPercent}, {Name: "max_percent", Value: q.Value.MaxPercent}, {Name: "mae", Value: q.Value.MAE},
		} {
			if field.Value.Exists() {
				fields = append(fields, fmt.Sprintf("%s = %.6g", field.Name, field.Value))
			}
		}
		fmt.Fprintf(b, "%s.deviation.%s = { %s }\n", role, job.Quote(q.Name), strings.Join(fields, ", "))
	}
}
