package diagram

import (
	"math"
	"strconv"

	"github.com/thermofit/thermofit/internal/sheet"
)

// Files returns the diagram's table and pictures by their names.
func (d *Diagram) Files() map[string][]byte {
	files := map[string][]byte{d.Name + ".csv": d.csv(), d.Name + ".svg": d.figure(false).SVG()}
	if d.Type == Global {
		files[d.Name+"-log.svg"] = d.figure(true).SVG()
	}
	return files
}

// csv has one row per point. The points of one branch, in order, make one line of the picture.
func (d *Diagram) csv() []byte {
	var w sheet.Writer
	header := []string{"curve", "branch", "status", "T [K]", "P [MPa]"}
	switch d.Type {
	case Hydrate:
		header = append(header, "composition")
	case Pxy, Txy:
		header = append(header, "mole fraction "+d.Component)
	case Volatility:
		header = append(header, "x "+d.Component, "y "+d.Component, "relative volatility")
	case Global:
		header = append(header, "x "+d.Component, "y "+d.Component)
	}
	w.Row(header...)
	branch := 0
	for _, c := range d.Curves {
		if c.Role == Area {
			continue
		}
		branch++
		for _, p := range c.Points {
			row := []string{c.Name, strconv.Itoa(branch), c.status(), sheet.Number(p.T), sheet.Number(p.P / 1e6), sheet.Number(p.X), sheet.Number(p.Y), sheet.Number(p.volatility())}
			if d.Type == Hydrate {
				row[5] = c.Group
			}
			w.Row(row[:len(header)]...)
		}
	}
	return w.Bytes()
}

func (c Curve) status() string {
	switch {
	case c.Role == Measured:
		return "measured"
	case c.Incomplete:
		return "incomplete"
	case c.Role == Metastable:
		return "metastable"
	}
	return "calculated"
}

func (p Point) volatility() float64 {
	if !(p.X > 0 && p.X < 1) {
		return math.NaN()
	}
	return p.Y / p.X * (1 - p.X) / (1 - p.Y)
}
