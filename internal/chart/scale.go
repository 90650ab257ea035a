package chart

import (
	"math"
	"strconv"
	"strings"
)

// A scale maps an axis onto 0..1. Its limits are log10 of the values on a logarithmic axis.
type scale struct {
	Axis
	low, high float64
}

type tick struct {
	at    float64 // 0..1
	label string  // empty for a minor tick
}

// largest keeps ranges and their margins finite.
const largest = 1e300

// newScale fits the axis around the values, unless it has a range of its own.
func newScale(axis Axis, values [][]float64) scale {
	s := scale{Axis: axis}
	if s.low, s.high = s.transform(axis.Min), s.transform(axis.Max); s.low < s.high {
		return s
	}
	least, most := math.Inf(1), math.Inf(-1)
	for _, list := range values {
		for _, v := range list {
			if s.shows(v) {
				least, most = min(least, v), max(most, v)
			}
		}
	}
	if least > most {
		s.low, s.high = 0, 1
		return s
	}
	s.low, s.high = s.transform(least), s.transform(most)
	margin := 0.05 * (s.high - s.low)
	if size := max(math.Abs(s.low), math.Abs(s.high)); margin <= max(1e-13*size, 1/largest) {
		margin = 0.02 * size
		if s.Log || s.Integer || margin <= 1/largest {
			margin = 0.5
		}
	}
	s.low, s.high = s.low-margin, s.high+margin
	return s
}

func (s scale) shows(v float64) bool { return math.Abs(v) < largest && (!s.Log || v > 0) }

func (s scale) transform(v float64) float64 {
	switch {
	case !s.shows(v):
		return math.NaN()
	case s.Log:
		return math.Log10(v)
	}
	return v
}

// position is NaN for a value that the axis cannot show.
func (s scale) position(v float64) float64 { return (s.transform(v) - s.low) / (s.high - s.low) }

// ticks gives at most about count labelled ticks.
func (s scale) ticks(count float64) []tick {
	switch {
	case !s.Log:
		return s.evenTicks(s.low, s.high, count)
	case s.high-s.low < 0.9:
		return s.evenTicks(math.Pow(10, s.low), math.Pow(10, s.high), count)
	}
	return s.decadeTicks(count)
}

// evenTicks steps by 1, 2 or 5 times a power of ten.
func (s scale) evenTicks(from, to, count float64) []tick {
	rough := (to - from) / max(count, 3)
	if s.Integer {
		rough = max(rough, 1)
	}
	power := int(math.Floor(math.Log10(rough)))
	step := math.Pow10(power)
	switch ratio := rough / step; {
	case ratio > 6:
		step, power = 10*step, power+1
	case ratio > 2.4:
		step *= 5
	case ratio > 1.2:
		step *= 2
	}
	size := max(math.Abs(from), math.Abs(to))
	var ticks []tick
	for i, first := 0.0, math.Ceil(from/step-1e-9); i < 40 && first+i <= to/step+1e-9; i++ {
		v := (first + i) * step
		ticks = append(ticks, tick{s.position(v), tickLabel(v, power, size)})
	}
	return ticks
}

// tickLabel writes v down to the digit at 10^power. Size, the largest value on the axis, picks the notation.
func tickLabel(v float64, power int, size float64) string {
	if v == 0 {
		return "0"
	}
	if size >= 1e-3 && size < 1e6 {
		return strings.Replace(strconv.FormatFloat(v, 'f', max(0, -power), 64), "-", "−", 1)
	}
	digits := max(0, int(math.Floor(math.Log10(math.Abs(v))+1e-9))-power)
	mantissa, exponent, _ := strings.Cut(strconv.FormatFloat(v, 'e', digits, 64), "e")
	n, _ := strconv.Atoi(exponent) // FormatFloat wrote it
	return strings.Replace(mantissa, "-", "−", 1) + "×" + powerOfTen(n)
}

func (s scale) decadeTicks(count float64) []tick {
	decades := s.high - s.low
	every := int(math.Ceil(decades / max(count, 3)))
	var ticks []tick
	for power := int(math.Floor(s.low)); float64(power) <= s.high; power++ {
		for digit := 1; digit < 10 && (digit == 1 || decades < 7); digit++ {
			v := float64(digit) * math.Pow10(power)
			t := tick{at: s.position(v)}
			switch plain := s.low > -4.5 && s.high < 5.5; {
			case !(t.at >= -1e-9 && t.at <= 1+1e-9) || decades >= 7 && power%every != 0:
				continue
			case digit == 1 && power%every == 0 && !plain:
				t.label = powerOfTen(power)
			case digit == 1 && power%every == 0, plain && ((digit == 2 || digit == 5) && decades < 2.6 || (digit == 3 || digit == 7) && decades < 1.3):
				t.label = tickLabel(v, power, 1)
			case (digit == 2 || digit == 5) && decades < 2.1:
				t.label = tickLabel(v, power, 0)
			}
			ticks = append(ticks, t)
		}
	}
	return ticks
}

func powerOfTen(n int) string {
	raised := []rune("⁰¹²³⁴⁵⁶⁷⁸⁹")
	return "10" + strings.Map(func(r rune) rune {
		if r == '-' {
			return '⁻'
		}
		return raised[r-'0']
	}, strconv.Itoa(n))
}
