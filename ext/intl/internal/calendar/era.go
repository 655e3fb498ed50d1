package calendar

import (
	"strings"

	"github.com/pith/pith/internal/lib/temporal"
)

// An era is a way to number years.
type era struct {
	code, alias string
	// start is ignored for a calendar's earliest era.
	start temporal.Date
	// The calendar's year is offset + sign × the year of the era.
	offset, sign int64
}

func only(code string) []era { return []era{{code: code, sign: 1}} }

// around returns an era, and one that counts backwards from its start.
func around(since, before string, start temporal.Date) []era {
	return []era{{code: since, start: start, sign: 1}, {code: before, offset: 1, sign: -1}}
}

var ethiopicEras = []era{{code: "am", start: ethiopicEpoch, sign: 1}, {code: "aa", offset: -5500, sign: 1}}

func gregorianEras() []era {
	eras := around("ce", "bce", isoDate(1, 1, 1))
	eras[0].alias, eras[1].alias = "ad", "bc"
	return eras
}

func japaneseEras() []era {
	return append([]era{
		{code: "reiwa", start: isoDate(2019, 5, 1), offset: 2018, sign: 1},
		{code: "heisei", start: isoDate(1989, 1, 8), offset: 1988, sign: 1},
		{code: "showa", start: isoDate(1926, 12, 25), offset: 1925, sign: 1},
		{code: "taisho", start: isoDate(1912, 7, 30), offset: 1911, sign: 1},
		// Japan took up these months in the sixth year of Meiji.
		{code: "meiji", start: isoDate(1873, 1, 1), offset: 1867, sign: 1},
	}, gregorianEras()...)
}

func (r *rules) eraOf(d temporal.Date, year int64) (code string, eraYear int64) {
	for i := range r.eras {
		if e := &r.eras[i]; d >= e.start || i == len(r.eras)-1 {
			return e.code, (year - e.offset) * e.sign
		}
	}
	return "", 0
}

func (r *rules) yearInEra(code string, eraYear int64) (int64, error) {
	var codes []string
	for _, e := range r.eras {
		if code == e.code || code == e.alias && code != "" {
			return e.offset + e.sign*eraYear, nil
		}
		codes = append(codes, e.code)
	}
	return 0, rangeErrorf("the %s calendar has no era %.40q: it has %s", r.id, code, strings.Join(codes, ", "))
}
