package inspect

import (
	"math"
	"strings"
	"unicode/utf8"
)

// The figures that decide where lines break are those of Node.js, so that
// output can be compared with it.
const (
	lineWidth = 80
	// oneLineLevels is how many levels of nesting may share a line.
	oneLineLevels = 3
	// minGrouped is the length from which a list may be set in columns.
	minGrouped = 7
	maxColumns = 12
	separator  = ", "
)

// listing is what stands between an object's brackets.
type listing struct {
	entries []string
	// numeric says that the entries are numbers, which align on the right.
	numeric bool
	// elided says that the last entry counts what is left out.
	elided bool
}

func (l *listing) elide(n int64) {
	if n > 0 {
		l.entries, l.elided = append(l.entries, "... "+plural(n, "more item")), true
	}
}

func spaces(n int) string { return strings.Repeat(" ", n) }

func width(text string) int { return utf8.RuneCountInString(text) }

// layOut puts list within form's brackets, on one line if it is short and shallow.
func (f *formatter) layOut(form form, list listing) string {
	head := joinWords(form.base, form.opening)
	lines := list.entries
	if form.square && len(lines) >= minGrouped {
		lines = list.rows(f.indent())
	}
	if len(lines) == len(list.entries) && f.lastLevel-len(f.open) < oneLineLevels {
		const margin = 10
		joined := strings.Join(lines, separator)
		length := f.indent() + width(form.base) + width(form.opening) + width(joined) + len(separator) + margin
		if length <= lineWidth && !strings.Contains(head+joined, "\n") {
			return head + " " + joined + " " + form.closing()
		}
	}
	newline := "\n" + spaces(f.indent())
	return head + newline + "  " + strings.Join(lines, ","+newline+"  ") + newline + form.closing()
}

// rows sets short entries in columns, or returns them as they are.
func (l *listing) rows(indent int) []string {
	cells := l.entries
	if l.elided {
		cells = cells[:len(cells)-1]
	}
	columns := columnCount(cells, len(l.entries), indent)
	if columns <= 1 {
		return l.entries
	}
	widths := make([]int, columns)
	for i, cell := range cells {
		widths[i%columns] = max(widths[i%columns], width(cell))
	}
	var rows []string
	for start := 0; start < len(cells); start += columns {
		var row strings.Builder
		inRow := cells[start:min(start+columns, len(cells))]
		for i, cell := range inRow {
			padding := spaces(widths[i] - width(cell))
			if l.numeric {
				cell, padding = padding+cell, ""
			}
			if row.WriteString(cell); i < len(inRow)-1 {
				row.WriteString(separator + padding)
			}
		}
		rows = append(rows, row.String())
	}
	return append(rows, l.entries[len(cells):]...)
}

// columnCount aims at a block that looks square, from cells of similar width.
func columnCount(cells []string, entries, indent int) int {
	total, widest := 0, 0
	for _, cell := range cells {
		total += width(cell) + len(separator)
		widest = max(widest, width(cell)+len(separator))
	}
	if 3*widest+indent >= lineWidth || total <= 5*widest && widest > 6+len(separator) {
		return 1
	}
	const characterAspect = 2.5
	slack := math.Sqrt(float64(widest) - float64(total)/float64(entries))
	cell := max(float64(widest)-3-slack, 1)
	square := math.Round(math.Sqrt(characterAspect*cell*float64(len(cells))) / cell)
	return min(int(square), (lineWidth-indent)/widest, maxColumns)
}
