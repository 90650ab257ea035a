package fault

import "strings"

// Nearest returns the candidate that takes the fewest edits to reach from word, ignoring case,
// and "" when there are no candidates. Of equals, one that holds the whole word wins.
func Nearest(word string, candidates []string) string {
	best, fewest := "", 0
	for _, candidate := range candidates {
		n := Edits(word, candidate)
		if best == "" || n < fewest || n == fewest && strings.Contains(candidate, word) && !strings.Contains(best, word) {
			best, fewest = candidate, n
		}
	}
	return best
}

// Edits is the Levenshtein distance between the first 200 letters of a and b, ignoring case.
func Edits(a, b string) int {
	const longest = 200
	s, t := []rune(strings.ToLower(a)), []rune(strings.ToLower(b))
	s, t = s[:min(len(s), longest)], t[:min(len(t), longest)]
	row := make([]int, len(t)+1)
	for j := range row {
		row[j] = j
	}
	for i := range s {
		diagonal := row[0]
		row[0] = i + 1
		for j := range t {
			substitution := diagonal
			if s[i] != t[j] {
				substitution++
			}
			diagonal = row[j+1]
			row[j+1] = min(substitution, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(t)]
}
