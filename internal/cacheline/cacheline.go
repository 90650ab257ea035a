// Package cacheline makes scratch vectors that have their cache lines to themselves. Go packs small
// vectors side by side, so one worker's writes would otherwise stall another's reads of its neighbours.
package cacheline

const floatsPerLine = 8

// Floats returns n zeros. Their room is a whole number of lines, which the allocator then aligns.
func Floats(n int) []float64 {
	return make([]float64, (n+floatsPerLine-1)/floatsPerLine*floatsPerLine)[:n:n]
}
