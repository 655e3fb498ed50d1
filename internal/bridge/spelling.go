package bridge

import (
	"fmt"
	"strings"
)

// Nearest returns the candidate that name is most likely a misspelling of, or
// "" if none is close.
func Nearest(name string, candidates []string) string {
	const longest = 100
	if len(name) > longest {
		return ""
	}
	best, least := "", 2*(len(name)/3+1)+2
	for _, candidate := range candidates {
		// Case counts only between candidates that are otherwise as close.
		distance := editDistance([]rune(fold(name)), []rune(fold(candidate)))
		cost := 2 * distance
		if name == "" || !strings.HasPrefix(candidate, name[:1]) {
			cost++
		}
		if cost < least && distance < len(name) && candidate != name {
			best, least = candidate, cost
		}
	}
	return best
}

func fold(name string) string { return strings.ReplaceAll(strings.ToLower(name), "_", "") }

// Suggestion returns `; did you mean "x"?` for the nearest candidate, or "".
func Suggestion(name string, candidates []string) string {
	if nearest := Nearest(name, candidates); nearest != "" {
		return fmt.Sprintf("; did you mean %q?", nearest)
	}
	return ""
}

// editDistance counts insertions, deletions, changes and swaps of neighbours.
func editDistance(a, b []rune) int {
	older, last, row := make([]int, len(b)+1), make([]int, len(b)+1), make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range a {
		older, last, row = last, row, older
		row[0] = i + 1
		for j := range b {
			change := last[j]
			if a[i] != b[j] {
				change++
			}
			row[j+1] = min(change, last[j+1]+1, row[j]+1)
			if i > 0 && j > 0 && a[i] == b[j-1] && a[i-1] == b[j] {
				row[j+1] = min(row[j+1], older[j-1]+1)
			}
		}
	}
	return row[len(b)]
}
