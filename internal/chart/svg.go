package chart

import (
	"fmt"
	"html"
	"math"
	"strconv"
	"strings"
	"unicode"

	"gonum.org/v1/plot/vg"
)

// An svg collects elements, with coordinates to a tenth of a pixel.
type svg struct{ body []byte }

const centred = ` text-anchor="middle"`

func sized(size int) string { return ` font-size="` + strconv.Itoa(size) + `"` }

func (s *svg) write(parts ...string) {
	for _, part := range parts {
		s.body = append(s.body, part...)
	}
}

func (s *svg) number(v float64) {
	tenths := int64(math.Round(10 * v))
	if tenths < 0 {
		s.body, tenths = append(s.body, '-'), -tenths
	}
	s.body = strconv.AppendInt(s.body, tenths/10, 10)
	if tenths%10 != 0 {
		s.body = append(s.body, '.', byte('0'+tenths%10))
	}
}

func (s *svg) command(letter byte, p vg.Point) {
	s.body = append(s.body, letter)
	s.number(float64(p.X))
	s.body = append(s.body, ' ')
	s.number(float64(p.Y))
}

// path writes one element with whatever outline draws, and nothing if that is nothing.
func (s *svg) path(paint string, outline func()) {
	start := len(s.body)
	s.write("<path ", paint, ` d="`)
	empty := len(s.body)
	if outline(); len(s.body) == empty {
		s.body = s.body[:start]
		return
	}
	s.write("\"/>\n")
}

// polyline skips vertices within half a pixel of the one before.
func (s *svg) polyline(points ...vg.Point) {
	if len(points) < 2 {
		return
	}
	last := points[0]
	s.command('M', last)
	for i, p := range points[1:] {
		if step := p.Sub(last); step.Dot(step) > 0.25 || i == len(points)-2 {
			s.command(' ', p)
			last = p
		}
	}
}

func (s *svg) polygon(points ...vg.Point) {
	if len(points) > 2 {
		s.polyline(points...)
		s.write("z")
	}
}

func (s *svg) marker(p vg.Point, outline string) {
	s.command('M', p)
	s.write(outline)
}

// text states the text's length, so that it keeps to its room in whatever font the reader has.
func (s *svg) text(x, y float64, text string, size float64, attributes string) {
	if text = strings.Join(strings.Fields(text), " "); text == "" {
		return
	}
	s.write(`<text x="`)
	s.number(x)
	s.write(`" y="`)
	s.number(y)
	s.write(`" textLength="`)
	s.number(textWidth(text, size))
	s.write(`" lengthAdjust="spacingAndGlyphs"`, attributes, ">", escape(text), "</text>\n")
}

// title returns the top of the frame.
func (s *svg) title(text string, width float64) float64 {
	if text == "" {
		return 10
	}
	const bold = 1.08 // times as wide
	s.text(width/2, 19, shorten(text, titleSize*bold, width-16), titleSize*bold, centred+sized(titleSize)+` font-weight="bold"`)
	return 30
}

func (s *svg) document(description string, width, height float64) []byte {
	head := fmt.Appendf(make([]byte, 0, len(s.body)+512), `<svg xmlns="http://www.w3.org/2000/svg" width="%.0f" height="%.0f" viewBox="0 0 %.0[1]f %.0[2]f" role="img"`+
		` font-family="Helvetica,Arial,'Liberation Sans',sans-serif" font-size="%d" fill="%s">`+
		"\n<title>%s</title>\n"+`<rect width="100%%" height="100%%" fill="#fff"/>`+"\n",
		width, height, tickSize, inkColour, escape(description))
	return append(append(head, s.body...), "</svg>\n"...)
}

// escape also replaces the characters that XML forbids.
func escape(text string) string {
	return html.EscapeString(strings.Map(func(r rune) rune {
		if unicode.IsControl(r) || r == 0xfffe || r == 0xffff {
			return ' '
		}
		return r
	}, text))
}

// textWidth is the width that the text is given: that of Helvetica, whose widths Arial and Liberation Sans share.
func textWidth(text string, size float64) (width float64) {
	for _, r := range text {
		width += size * runeWidth(r)
	}
	return width
}

// asciiWidths are Helvetica's, from the space on, in thousandths of the font's size.
var asciiWidths = [...]float64{
	278, 278, 355, 556, 556, 889, 667, 191, 333, 333, 389, 584, 278, 333, 278, 278,
	556, 556, 556, 556, 556, 556, 556, 556, 556, 556, 278, 278, 584, 584, 584, 556,
	1015, 667, 667, 722, 722, 667, 611, 778, 722, 278, 500, 667, 556, 833, 722, 778,
	667, 778, 722, 667, 611, 722, 667, 944, 667, 667, 611, 278, 278, 278, 469, 556,
	333, 556, 556, 500, 556, 556, 278, 556, 556, 222, 222, 500, 222, 833, 556, 556,
	556, 556, 333, 500, 278, 556, 500, 722, 500, 500, 500, 334, 260, 334, 584,
}

func runeWidth(r rune) float64 {
	switch {
	case r >= ' ' && r <= '~':
		return asciiWidths[r-' '] / 1000
	case unicode.Is(unicode.Mn, r):
		return 0
	case strings.ContainsRune("°·⁻⁰¹²³⁴⁵⁶⁷⁸⁹", r):
		return 0.36
	case r == '…' || r >= 0x2e80:
		return 1
	case unicode.IsUpper(r):
		return 0.7
	}
	return 0.57
}

// shorten cuts the middle out of a text that is wider than the room: names tend to differ at their ends.
func shorten(text string, size, room float64) string {
	if textWidth(text, size) <= room {
		return text
	}
	runes := []rune(text)
	head, tail := 0, len(runes)
	for left := room/size - runeWidth('…'); head < tail; {
		next := head
		if head > 2*(len(runes)-tail) {
			next = tail - 1
		}
		if left -= runeWidth(runes[next]); left < 0 {
			break
		}
		if next == head {
			head++
		} else {
			tail--
		}
	}
	return string(runes[:head]) + "…" + string(runes[tail:])
}
