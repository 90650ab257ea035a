package chart

import (
	"bytes"
	"encoding/xml"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
)

// parse checks that the drawing is XML, and returns its texts and the outlines of its paths by stroke or fill.
func parse(t *testing.T, drawing []byte) (texts []string, paths map[string]string) {
	t.Helper()
	paths = map[string]string{}
	for decoder := xml.NewDecoder(bytes.NewReader(drawing)); ; {
		token, err := decoder.Token()
		if err == io.EOF {
			return texts, paths
		} else if err != nil {
			t.Fatalf("%v in\n%s", err, drawing)
		}
		switch token := token.(type) {
		case xml.CharData:
			if text := strings.TrimSpace(string(token)); text != "" {
				texts = append(texts, text)
			}
		case xml.StartElement:
			if !slices.Contains([]string{"svg", "title", "rect", "path", "text"}, token.Name.Local) {
				t.Fatalf("unexpected element %s", token.Name.Local)
			}
			attributes := map[string]string{}
			for _, a := range token.Attr {
				attributes[a.Name.Local] = a.Value
			}
			paths[attributes["stroke"]] += attributes["d"]
			paths[attributes["fill"]] += attributes["d"]
		}
	}
}

func TestTextStaysText(t *testing.T) {
	const hostile = `</text><script>&"'`
	texts, _ := parse(t, Figure{
		Title: hostile, X: Axis{Label: hostile}, Y: Axis{Label: "a\x00\xff", Unit: "<K>"}, Notes: []string{hostile},
		Series: []Series{{Name: hostile, X: []float64{1}, Y: []float64{1}}}, Labels: []Label{{1, 1, hostile}},
	}.SVG())
	if n := strings.Count(strings.Join(texts, "\n"), hostile); n != 6 {
		t.Errorf("the text appears %d times, want 6, in %q", n, texts)
	}
}

func TestPositionsGapsAndClipping(t *testing.T) {
	// The frame runs from 62 to 622 across and from 370 up to 10.
	_, paths := parse(t, Figure{
		X: Axis{Min: 0, Max: 4}, Y: Axis{Min: 1, Max: 100, Log: true},
		Series: []Series{{Kind: Line, X: []float64{0, 1, 2, 3, 5}, Y: []float64{1, 10, math.NaN(), 10, 10}}},
	}.SVG())
	if got, want := paths[palette[0]], "M62 370 202 190M482 190 622 190"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestTicks(t *testing.T) {
	for _, c := range []struct {
		axis Axis
		want string
	}{
		{Axis{Min: -0.1, Max: 0.3}, "−0.1 0 0.1 0.2 0.3"},
		{Axis{Min: 273, Max: 296}, "275 280 285 290 295"},
		{Axis{Min: 0, Max: 2, Integer: true}, "0 1 2"},
		{Axis{Min: 1e-7, Max: 2e-7}, "1.0×10⁻⁷ 1.2×10⁻⁷ 1.4×10⁻⁷ 1.6×10⁻⁷ 1.8×10⁻⁷ 2.0×10⁻⁷"},
		{Axis{Min: 0.4, Max: 30, Log: true}, "0.5 1 2 5 10 20"},
		{Axis{Min: 1e-9, Max: 10, Log: true}, "10⁻⁸ 10⁻⁶ 10⁻⁴ 10⁻² 10⁰"},
	} {
		var labels []string
		for _, tick := range newScale(c.axis, nil).ticks(5) {
			labels = append(labels, strings.Fields(tick.label)...)
		}
		if got := strings.Join(labels, " "); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.axis, got, c.want)
		}
	}
}

func TestAnyValuesDraw(t *testing.T) {
	awkward := []float64{0, 1, 1 + 1e-15, -1, 5e-324, 1e-305, 1e299, -1e299, math.MaxFloat64, math.Inf(1), math.NaN()}
	random := rand.New(rand.NewPCG(1, 1))
	values := func() (list []float64) {
		for range random.IntN(5) {
			list = append(list, awkward[random.IntN(len(awkward))])
		}
		return list
	}
	for i := range 1000 {
		f := Figure{X: Axis{Log: i%2 == 0}, Y: Axis{Log: i%3 == 0}}
		for kind := range Region + 1 {
			f.Series = append(f.Series, Series{Kind: kind, X: values(), Y: values(), Upper: values(), Backdrop: random.IntN(2) == 0})
		}
		drawing := f.SVG()
		if parse(t, drawing); bytes.Contains(drawing, []byte("NaN")) || len(drawing) > 8000 {
			t.Fatalf("%+v gives\n%s", f, drawing)
		}
	}
}

func cloud(sources, each int) Figure {
	var f Figure
	random := rand.New(rand.NewPCG(1, 2))
	for i := range sources {
		s := Series{Name: fmt.Sprint("source ", i), Style: Style(i)}
		for range each {
			s.X, s.Y = append(s.X, random.Float64()), append(s.Y, random.NormFloat64())
		}
		f.Series = append(f.Series, s)
	}
	return f
}

func TestThinningKeepsOutliersAndSaysSo(t *testing.T) {
	f := cloud(1, 100_000)
	f.X, f.Y = Axis{Min: 0, Max: 1}, Axis{Min: -10, Max: 10}
	f.Series[0].X[77_777], f.Series[0].Y[77_777] = 0.5, 9
	drawing := f.SVG()
	texts, paths := parse(t, drawing)
	if !strings.Contains(paths[palette[0]], "M342 28m") {
		t.Error("the outlier is gone")
	}
	if note := texts[len(texts)-1]; !strings.Contains(note, "of 100000 points") || len(drawing) > 200_000 {
		t.Errorf("%d bytes, with the note %q", len(drawing), note)
	}
}

func TestFortySourcesLookDifferent(t *testing.T) {
	seen := map[string]bool{}
	for _, s := range cloud(56, 0).Series {
		seen[s.paint()+s.outline(false)] = true
	}
	if len(seen) != 56 {
		t.Errorf("%d different looks", len(seen))
	}
}

func BenchmarkSVG(b *testing.B) {
	for _, each := range []int{25, 25_000} {
		f := cloud(4, each)
		b.Run(fmt.Sprint(4*each, " points"), func(b *testing.B) {
			for b.Loop() {
				f.SVG()
			}
		})
	}
}
