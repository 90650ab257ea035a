package chart

import (
	"fmt"
	"strings"
)

const (
	mostEntries = 48
	legendLeft  = 12
	lineHeight  = 17
	sampleWidth = 27
)

// An entry of the legend shows a sample of the first series of each kind that bears its name.
type entry struct {
	name    string
	samples [Region + 1]*Series
}

func entries(series []Series) (list []entry) {
	index := map[string]int{}
	for i := range series {
		s := &series[i]
		if s.Name == "" {
			continue
		}
		if _, seen := index[s.Name]; !seen {
			index[s.Name] = len(list)
			list = append(list, entry{name: s.Name})
		}
		if e := &list[index[s.Name]]; e.samples[s.Kind] == nil {
			e.samples[s.Kind] = s
		}
	}
	if len(list) > mostEntries {
		// The last entries tend to explain markers and lines, so the cut is made before them.
		const tail = 6
		head := mostEntries - tail - 1
		more := entry{name: fmt.Sprintf("and %d more", len(list)-head-tail)}
		list = append(append(list[:head:head], more), list[len(list)-tail:]...)
	}
	return list
}

// drawLegend lays the entries out in one centred row if they fit, else in columns. It returns where it ends.
func drawLegend(out *svg, series []Series, top, width float64) float64 {
	const gap = 14
	list := entries(series)
	if len(list) == 0 {
		return top
	}
	room := width - 2*legendLeft
	var sum, longest float64
	for _, e := range list {
		sum, longest = sum+e.width()+gap, max(longest, e.width()+gap)
	}
	if sum-gap <= room {
		x := min((width-sum+gap)/2+22, width-legendLeft-sum+gap)
		for _, e := range list {
			e.draw(out, x, top+lineHeight/2, room)
			x += e.width() + gap
		}
		return top + lineHeight
	}
	columns := max(int(room/longest), min(1+len(list)/5, int(room/190)), 1)
	rows := (len(list) + columns - 1) / columns
	pitch := room / float64(columns)
	for i, e := range list {
		e.draw(out, legendLeft+float64(i/rows)*pitch, top+(float64(i%rows)+0.5)*lineHeight, pitch-4)
	}
	return top + float64(rows)*lineHeight
}

func (e entry) width() float64 { return sampleWidth + textWidth(e.name, tickSize) }

func (e entry) draw(out *svg, x, y, room float64) {
	const length = sampleWidth - 5
	for _, kind := range []Kind{Region, Band, Line, Points} {
		s := e.samples[kind]
		if s == nil {
			continue
		}
		out.path(s.paint(), func() {
			switch kind {
			case Points:
				out.marker(point(x+length/2, y), s.outline(false))
			case Line:
				out.polyline(point(x, y), point(x+length, y))
			default:
				out.polygon(point(x, y-5), point(x+length, y-5), point(x+length, y+5), point(x, y+5))
			}
		})
	}
	out.text(x+sampleWidth, y+4, shorten(e.name, tickSize, room-sampleWidth), tickSize, "")
}

// drawNotes wraps each note at its spaces, and returns where they end.
func drawNotes(out *svg, notes []string, y, width float64) float64 {
	room := width - 2*legendLeft
	for _, note := range notes {
		for words := strings.Fields(note); len(words) > 0; {
			n := 1
			for n < len(words) && textWidth(strings.Join(words[:n+1], " "), smallSize) <= room {
				n++
			}
			y += 15
			line := shorten(strings.Join(words[:n], " "), smallSize, room)
			out.text(legendLeft, y-2, line, smallSize, sized(smallSize)+` fill="`+noteColour+`"`)
			words = words[n:]
		}
	}
	return y
}
