package report

import (
	"bytes"
	"fmt"
	"html"
	"strings"
	"unicode"

	"github.com/thermofit/thermofit/internal/chart"
	"github.com/thermofit/thermofit/internal/fitting"
	"github.com/thermofit/thermofit/internal/summary"
)

const (
	longTable   = 60   // rows; a longer one is folded away
	mostRows    = 1000 // of a table in the page
	mostMarkers = 24_000
)

// A layout is a row of figures: its class in the style sheet, and their size in pixels.
type layout struct {
	class         string
	width, height float64
}

var (
	alone    = layout{"one", 1064, 420}
	inTwos   = layout{"two", 520, 310}
	inThrees = layout{"three", 380, 270}
)

// A document is a report being written. Whatever comes from the user goes through escape.
type document struct {
	run     *fitting.Run
	body    bytes.Buffer
	plots   map[string][]byte
	taken   map[string]bool // the plots' names, in lower case
	figures int
	panels  int    // of the view being drawn; they share its markers
	layout  layout // of the grid that is open
	pending string // a heading that is written only if something follows it
}

func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) {
			return ' '
		}
		return r
	}, text))
}

// markup writes a format of our own, with arguments that are escaped.
func (d *document) markup(format string, texts ...string) {
	d.body.WriteString(d.pending)
	d.pending = ""
	for _, text := range texts {
		before, after, _ := strings.Cut(format, "%s")
		d.body.WriteString(before)
		d.body.WriteString(escape(text))
		format = after
	}
	d.body.WriteString(format)
}

// section writes a part of the report, or nothing if it is empty. If that fails, the report says so and goes on.
func (d *document) section(title string, write func()) {
	d.pending = "<h2>" + escape(title) + "</h2>\n"
	d.guard(write)
	d.pending = ""
}

func (d *document) guard(write func()) {
	start, pending := d.body.Len(), d.pending
	defer func() {
		if cause := recover(); cause != nil {
			d.body.Truncate(start)
			d.pending = pending
			d.paragraph("failure", fmt.Sprintf("This part could not be drawn (%v). The fit itself is saved; please report this.", cause))
		}
	}()
	write()
}

func (d *document) heading(level int, text string) {
	d.markup(fmt.Sprintf("<h%d>%%s</h%[1]d>\n", level), text)
}

func (d *document) paragraph(class string, texts ...string) {
	for _, text := range texts {
		d.markup("<p class=\"%s\">%s</p>\n", class, text)
	}
}

func (d *document) list(class string, items []string) {
	if len(items) == 0 {
		return
	}
	d.markup("<ul class=\"%s\">\n", class)
	for _, item := range items {
		d.markup("<li>%s</li>\n", item)
	}
	d.markup("</ul>\n")
}

// table writes a table under a title, which may be empty.
func (d *document) table(title string, t summary.Table) {
	switch {
	case len(t.Rows) > longTable:
		d.foldedTable(title, t)
	case len(t.Rows) > 0:
		if title != "" {
			d.heading(3, title)
		}
		d.rows(t)
	}
}

func (d *document) foldedTable(title string, t summary.Table) {
	if len(t.Rows) > 0 {
		d.markup("<details><summary>%s (%s)</summary>\n", title, counted(len(t.Rows), "row"))
		d.rows(t)
		d.markup("</details>\n")
	}
}

func counted(n int, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}

func (d *document) rows(t summary.Table) {
	class := func(i int, cell string) string {
		switch {
		case t.Columns[i].Numeric:
			return ` class="n"`
		case strings.HasPrefix(cell, "  "):
			return ` class="sub"`
		case len(cell) > 24:
			return ` class="long"`
		}
		return ""
	}
	d.markup(`<div class="table"><table><thead><tr>`)
	for i, column := range t.Columns {
		d.markup("<th"+class(i, "")+">%s</th>", column.Header)
	}
	d.markup("</tr></thead><tbody>\n")
	for _, cells := range t.Rows[:min(len(t.Rows), mostRows)] {
		d.markup("<tr>")
		for i, cell := range cells {
			d.markup("<td"+class(i, cell)+">%s</td>", cell)
		}
		d.markup("</tr>\n")
	}
	d.markup("</tbody></table></div>\n")
	if more := len(t.Rows) - mostRows; more > 0 {
		d.paragraph("aside", fmt.Sprintf("%d more rows are left out here; the run folder's files have them all.", more))
	}
}

// grid sets figures side by side.
func (d *document) grid(l layout, write func()) {
	start, pending := d.body.Len(), d.pending
	d.layout = l
	d.markup("<div class=\"figures %s\">\n", l.class)
	empty := d.body.Len()
	if write(); d.body.Len() == empty {
		d.body.Truncate(start)
		d.pending = pending
		return
	}
	d.markup("</div>\n")
}

// figure shows a figure, and keeps it as a file under a name that no other has.
func (d *document) figure(name string, f chart.Figure, caption string) {
	f.Width, f.Height, f.MostPoints = d.layout.width, d.layout.height, min(2500, mostMarkers/(4*len(d.run.Job.Tables)*max(d.panels, 1)))
	drawing, file := f.SVG(), name
	for n := 2; d.taken[strings.ToLower(file)]; n++ {
		file = fmt.Sprintf("%s-%d", name, n)
	}
	d.taken[strings.ToLower(file)], d.plots[file+".svg"] = true, drawing
	d.markup("<figure>")
	d.body.Write(drawing)
	d.endFigure(caption, "plots/"+file+".svg")
}

func (d *document) endFigure(caption, file string) {
	d.figures++
	d.markup("<figcaption><b>%s</b> %s <span class=\"file\">%s</span></figcaption></figure>\n", fmt.Sprintf("Figure %d.", d.figures), caption, file)
}
