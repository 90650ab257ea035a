package report

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/thermofit/thermofit/internal/predict"
)

const (
	seriesPerPanel = 8
	mostPanels     = 6 // of one view
	mostSeries     = 72
)

// A series is the rows that one curve goes with: those of one fit, at one value of all that the view holds.
type series struct {
	name  string
	rows  []row
	curve []node
}

// typical returns the row whose conditions stand for the series.
func (s *series) typical() row { return s.rows[len(s.rows)/2] }

// divide returns the view's series. They are nil if the conditions are too scattered to be worth a curve each.
func (v *view) divide() []*series {
	if v.along == (variable{}) {
		return nil
	}
	groups := groupBy(v.rows, func(i int) *share { return v.rows[i].share })
	fits := len(groups)
	for _, held := range v.held {
		var finer [][]row
		for _, group := range groups {
			finer = append(finer, levels(group, held)...)
		}
		if groups = finer; len(groups) > mostSeries {
			break
		}
	}
	if len(groups) > mostSeries || len(groups) > max(fits, seriesPerPanel) && len(v.rows) < 3*len(groups) {
		return nil
	}
	all := make([]*series, len(groups))
	for i, rows := range groups {
		all[i] = &series{rows: rows}
	}
	v.nameSeries(all, len(groups) > fits)
	return all
}

// nameSeries names each by its group and, if a group has several, by the conditions in which they differ.
func (v *view) nameSeries(all []*series, byConditions bool) {
	var differing []variable
	if byConditions {
		differing = slices.DeleteFunc(slices.Clone(v.held), v.isConstant)
	}
	if n := len(differing); n > 1 && differing[n-1].Quantity == "y" && differing[n-2].Quantity == "y" {
		differing = differing[:n-1] // the rest of the gas
	}
	const mostNamed = 2
	taken := map[string]int{}
	for _, s := range all {
		var parts []string
		if fit := s.typical().fit; fit.Name != nil {
			parts = append(parts, fit.Job.Each+" "+*fit.Name)
		}
		conditions := conditionsOf(s.typical(), differing)
		if len(conditions) > mostNamed {
			conditions = []string{conditions[0] + " …"}
		}
		s.name = strings.Join(append(parts, conditions...), ", ")
		if taken[s.name]++; taken[s.name] > 1 {
			s.name += fmt.Sprintf(" (%d)", taken[s.name])
		}
	}
}

func (v *view) isConstant(held variable) bool {
	s := spanOf(v.rows, held)
	missing := slices.ContainsFunc(v.rows, func(r row) bool { return math.IsNaN(r.measured(held)) })
	return s.empty() || !missing && predict.Alike(v.rows[0].data.Kind, held, s.low, s.high)
}

// conditionsOf writes a row's values as "298.15 K" or "w methanol 10 %".
func conditionsOf(r row, variables []variable) (texts []string) {
	for _, v := range variables {
		value, unit := r.measured(v), r.unit(v)
		if math.IsNaN(value) {
			if r.data.Kind == "liquid-density" {
				texts = append(texts, "saturated")
			}
			continue
		}
		digits := 4
		if v == temperature || r.data.Kind == "formula" {
			digits = 5
		}
		rounded, _ := strconv.ParseFloat(strconv.FormatFloat(unit.FromSI(value), 'g', digits, 64), 64)
		text := strings.TrimSpace(strconv.FormatFloat(rounded, 'g', 7, 64) + " " + unitSymbol(unit.Name))
		if v.Component != "" || r.data.Kind == "formula" {
			text = v.String() + " " + text
		}
		texts = append(texts, text)
	}
	return texts
}

// inPanels shares series out evenly among as few figures as keep them legible.
func inPanels(all []*series) (panels [][]*series) {
	count := min((len(all)+seriesPerPanel-1)/seriesPerPanel, mostPanels)
	for i := range count {
		panels = append(panels, all[i*len(all)/count:(i+1)*len(all)/count])
	}
	return panels
}
