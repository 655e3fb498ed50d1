package datefmt

import (
	"slices"
	"strings"
)

// numerals is a way to write a date's numbers other than with the locale's digits.
type numerals uint8

const (
	hanDigits numerals = iota + 1
	hanDays
	hebrewLetters
	japaneseYear
	lowerRoman
)

// numeralsFor reads a setting such as "hebr", or "d=hanidays" for one letter.
func numeralsFor(letter byte, setting string) numerals {
	if only, name, ok := strings.Cut(setting, "="); ok && only[0] == letter {
		setting = name
	} else if letter == 'r' || !DateFields.Has(Symbol{Letter: letter}.field()) {
		return 0
	}
	return numerals(slices.Index([]string{"hanidec", "hanidays", "hebr", "jpanyear", "romanlow"}, setting) + 1)
}

var (
	han   = []string{"〇", "一", "二", "三", "四", "五", "六", "七", "八", "九", "十"}
	roman = []string{"i", "ii", "iii", "iv", "v", "vi", "vii", "viii", "ix", "x", "xi", "xii", "xiii"}
)

// spell returns "" where the digits serve.
func (s numerals) spell(n int64, letter byte) string {
	switch {
	case n < 1:
	case s == hanDigits:
		return string(appendDigits(nil, n, 1, han))
	case s == hanDays && n <= 10:
		return "初" + han[n]
	case s == hanDays && n%10 == 0:
		return han[n/10] + han[10]
	case s == hanDays && n < 30:
		return [...]string{"十", "廿"}[n/10-1] + han[n%10]
	case s == hebrewLetters && letter == 'y' && n > 5000 && n < 6000:
		return hebrew(n - 5000) // the present millennium goes without saying
	case s == hebrewLetters && n < 1000:
		return hebrew(n)
	case s == hebrewLetters && n < 10000 && n%1000 != 0:
		return hebrew(n/1000) + hebrew(n%1000)
	case s == japaneseYear && n == 1:
		return "元"
	case s == lowerRoman && n <= int64(len(roman)):
		return roman[n-1]
	}
	return ""
}

// hebrew writes a number from 1 to 999.
func hebrew(n int64) string {
	alphabet := []rune("אבגדהוזחטיכלמנסעפצקרשת")
	var letters []rune
	for n > 0 {
		var i, value int64
		switch {
		case n >= 100:
			value = min(n/100, 4) * 100
			i = 17 + value/100
		case n == 15 || n == 16: // as 9 and the rest, so as not to spell the name of God
			i, value = 8, 9
		case n >= 10:
			i, value = 8+n/10, n/10*10
		default:
			i, value = n-1, n
		}
		letters, n = append(letters, alphabet[i]), n-value
	}
	if last := len(letters) - 1; last > 0 && letters[last] == 'פ' {
		letters[last] = 'ף'
	}
	if len(letters) == 1 {
		return string(letters) + "׳"
	}
	return string(slices.Insert(letters, len(letters)-1, '״'))
}
