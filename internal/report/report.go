// Package report sets a run out as one HTML page that needs no network and no script, and as SVG files.
package report

import (
	"cmp"
	_ "embed"
	"encoding/base64"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/summary"
)

//go:embed style.css
var styleSheet string

// Additions are what other commands have saved in the run folder, by slash-separated name.
type Additions struct {
	Diagrams    map[string][]byte // SVG
	Predictions []string
}

// Render returns the page, and its figures by file name. Equal runs give equal bytes.
func Render(run *fitting.Run, additions Additions) (page []byte, plots map[string][]byte) {
	d := &document{run: run, plots: map[string][]byte{}, taken: map[string]bool{}}
	title := cmp.Or(run.Job.Title, "Fit report")
	d.markup(`<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>%s</title>
`, title)
	d.body.WriteString("<style>\n" + styleSheet + "</style>\n</head>\n<body>\n<main>\n")
	d.heading(1, title)
	d.guard(d.verdict)
	d.section("Parameters", d.parameters)
	d.section("Deviations", d.deviations)
	d.section("Measured points and the model", func() {
		for _, t := range run.Job.Tables {
			d.guard(func() { d.dataFigures(t) })
		}
	})
	d.section("Cross-validation", d.crossValidation)
	d.section("Intervals", d.intervals)
	d.section("Search and optimum", d.search)
	d.section("Phase diagrams", func() { d.diagrams(additions.Diagrams) })
	d.section("Predictions", func() { d.list("files", additions.Predictions) })
	d.section("Models and references", d.models)
	d.markup("<footer>%s</footer>\n</main>\n</body>\n</html>\n",
		fmt.Sprintf("thermofit %s · method %s · seed %d. The numbers at full precision are in result.json.", run.Result.Version, run.Result.Method, run.Result.Seed))
	return d.body.Bytes(), d.plots
}

func (d *document) verdict() {
	const mostOpen = 12
	class, warnings := "verdict", d.run.Result.Warnings
	if !d.run.Result.Status.Trusted() {
		class += " untrusted"
	}
	d.paragraph(class, summary.Verdict(d.run))
	d.list("warnings", warnings[:min(len(warnings), mostOpen)])
	if more := len(warnings) - mostOpen; more > 0 {
		d.markup("<details><summary>%s</summary>\n", counted(more, "more warning"))
		d.list("warnings", warnings[mostOpen:])
		d.markup("</details>\n")
	}
}

func (d *document) parameters() {
	const notable = 0.5
	if t := summary.Parameters(d.run); len(t.Rows) > 0 {
		d.rows(t)
	}
	d.paragraph("text", summary.Valleys(d.run)...)
	d.table("Rival optima", summary.Rivals(d.run))
	if t := summary.Correlations(d.run, notable); len(t.Rows) > 10 {
		d.foldedTable("Correlations beyond ±0.5", t)
	} else {
		d.table("Correlations beyond ±0.5", t)
	}
	d.limited(d.groupFigures)
}

func (d *document) deviations() {
	const brief = 30 // rows
	pooled, sourced := summary.Deviations(d.run, false), summary.Deviations(d.run, true)
	if len(sourced.Rows) <= brief {
		pooled = sourced
	}
	if len(pooled.Rows) == 0 {
		return
	}
	d.rows(pooled)
	d.paragraph("aside", "Calculated minus measured, over the solved points. Train rows were fitted; test rows were held out.")
	if len(sourced.Rows) > len(pooled.Rows) {
		d.foldedTable("By source", sourced)
	}
}

// diagrams shows each file as an image, which can run nothing and load nothing whatever the file holds.
func (d *document) diagrams(files map[string][]byte) {
	d.grid(inTwos, func() {
		for _, name := range slices.Sorted(maps.Keys(files)) {
			d.markup(`<figure><img alt="%s" src="data:image/svg+xml;base64,%s">`, name, base64.StdEncoding.EncodeToString(files[name]))
			d.endFigure("", name)
		}
	})
}

func (d *document) models() {
	if len(d.run.Fits) == 0 {
		return
	}
	set := d.run.Fits[0].Set()
	var choices []string
	for _, choice := range set.Model {
		choices = append(choices, choice[0]+" = "+choice[1])
	}
	if choices != nil {
		d.paragraph("text", strings.Join(choices, " · "))
	}
	d.list("references", d.run.Result.Citations)
	t := summary.Table{Columns: []summary.Column{summary.Text("path"), summary.Numbers("value"), summary.Text("unit"), summary.Text("source")}}
	for _, n := range set.Numbers {
		if n.Source != "fitted" && !strings.HasPrefix(n.Source, "tied: ") {
			t.Add(n.Path, summary.Short(n.Value), n.Unit, n.Source)
		}
	}
	title := "Fixed numbers that the models read"
	if name := d.run.Fits[0].Name; name != nil {
		title += " for " + d.run.Job.Each + " " + *name
	}
	d.foldedTable(title, t.Trimmed())
}
