package chart

// A Style is a colour and a marker shape. The styles 0, 1, 2 ... run through eight colours and seven shapes at
// once, so that neighbours differ in both and the first 56 are all different.
type Style int

// Neutral styles, for what belongs to no one series.
const (
	Ink  Style = -1
	Grey Style = -2
)

// palette is that of Okabe and Ito (Color Universal Design, 2008). A dark wine stands in for its yellow,
// which is too faint on white.
var palette = [...]string{"#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#000", "#882255"}

const (
	inkColour  = "#222"
	greyColour = "#888"
	gridColour = "#e8e8e8"
	noteColour = "#555"
)

func (s Style) colour() string {
	switch {
	case s == Ink:
		return inkColour
	case s < 0:
		return greyColour
	}
	return palette[int(s)%len(palette)]
}

// A Marker is the shape of a point. Zero means the shape of the series' style.
type Marker int

const (
	Circle Marker = iota + 1
	Square
	Triangle
	Diamond
	Wedge
	Arrow
	Star
	Cross // belongs to no style, so it can carry a meaning of its own
	Plus  // likewise
)

// outlines are SVG path commands relative to a marker's centre, at the usual size and small.
var outlines = [...][2]string{
	Circle:   {"m-3.4 0a3.4 3.4 0 1 0 6.8 0a3.4 3.4 0 1 0-6.8 0", "m-1.7 0a1.7 1.7 0 1 0 3.4 0a1.7 1.7 0 1 0-3.4 0"},
	Square:   {"m-3-3h6v6h-6z", "m-1.5-1.5h3v3h-3z"},
	Triangle: {"m0-4.4l3.9 6.6h-7.8z", "m0-2.2l2 3.3h-4z"},
	Diamond:  {"m0-4.2l4.2 4.2-4.2 4.2-4.2-4.2z", "m0-2l2 2-2 2-2-2z"},
	Wedge:    {"m0 4.4l3.9-6.6h-7.8z", "m0 2.2l2-3.3h-4z"},
	Arrow:    {"m4.4 0l-6.6 3.9v-7.8z", "m2.2 0l-3.3 2v-4z"},
	Star:     {"m0-5l1.4 3.1 3.4 0.4-2.6 2.2 0.7 3.3-2.9-1.7-2.9 1.7 0.7-3.3-2.6-2.2 3.4-0.4z", "m0-2.8l0.8 1.7 1.9 0.2-1.5 1.3 0.4 1.9-1.6-1-1.6 1 0.4-1.9-1.5-1.3 1.9-0.2z"},
	Cross:    {"m-5.5-5.5l11 11m0-11l-11 11", "m-3-3l6 6m0-6l-6 6"},
	Plus:     {"m-5 0h10m-5-5v10", "m-3 0h6m-3-3v6"},
}

func (s *Series) marker() Marker {
	switch {
	case s.Marker >= Circle && s.Marker <= Plus:
		return s.Marker
	case s.Style < 0:
		return Circle
	}
	return Circle + Marker(s.Style)%Star
}

func (s *Series) outline(small bool) string {
	if small || s.Thin {
		return outlines[s.marker()][1]
	}
	return outlines[s.marker()][0]
}

// paint gives the attributes of the series' path element.
func (s *Series) paint() string {
	colour := s.Style.colour()
	switch {
	case s.Kind == Band || s.Kind == Region:
		return `fill="` + colour + `" fill-opacity=".2"`
	case s.Kind == Line:
		paint := `fill="none" stroke="` + colour + `" stroke-linejoin="round"`
		if !s.Thin {
			paint += ` stroke-width="1.6"`
		}
		if s.Dashed {
			paint += ` stroke-dasharray="6 4"`
		}
		return paint
	case s.marker() >= Cross:
		return `fill="none" stroke="` + colour + `" stroke-width="1.4"`
	case s.Hollow:
		return `fill="#fff" fill-opacity=".7" stroke="` + colour + `" stroke-width="1.3"`
	}
	return `fill="` + colour + `" stroke="` + colour + `" stroke-width=".4"`
}
