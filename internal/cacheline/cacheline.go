// Package cacheline makes scratch vectors that have their cache lines to themselves. Go packs small
// vectors side by side, so one worker's writes would otherwise stall another's reads of its neighbours.
package cacheline

const floatsPerLine = 8

// Make returns n zeros of a type that is made of float64s. Their room is a whole number of lines,
// which the allocator then aligns.
func Make[T any](n int) []T {
	return make([]T, (n+floatsPerLine-1)/floatsPerLine*floatsPerLine)[:n:n]
}

// Floats returns a scratch vector of n zeros.
func Floats(n int) []float64 { return Make[float64](n) }
