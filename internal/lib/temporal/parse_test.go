package temporal

import (
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// texts gives what each parses to, or "" if it does not.
var texts = []struct {
	text   string
	syntax Syntax
	want   string
}{
	{"2024-03-05", DateTimeSyntax, "2024-03-05T00:00:00"},
	{"-0000010305 235960,5+01[Europe/Paris][x=y]", DateTimeSyntax, "-000001-03-05T23:59:59.5"},
	{"2024-0305", DateTimeSyntax, ""},
	{"2023-02-29", DateTimeSyntax, ""},
	{"-000000-01-01", DateTimeSyntax, ""},
	{"2024-03-05T14:30Z", DateTimeSyntax, ""},
	{"2024-03-05[!x=y]", DateTimeSyntax, ""},
	{"2024-03-05[u-ca=a][!u-ca=b]", DateTimeSyntax, ""},
	{"2024-03-05T14:30", InstantSyntax, ""},
	{"2024-03-05T14:30:00.123456789-08:00:01", InstantSyntax, "2024-03-05T14:30:00.123456789"},
	{"2024-03-05T14:30Z[+09:00]", ZonedSyntax, "2024-03-05T14:30:00"},
	{"202403", YearMonthSyntax, "2024-03-01T00:00:00"},
	{"--02-29", MonthDaySyntax, "1972-02-29T00:00:00"},
	{"02-29[u-ca=hebrew]", MonthDaySyntax, ""},
	{"1214", TimeSyntax, ""},
	{"T1214", TimeSyntax, "1970-01-01T12:14:00"},
	{"1232", TimeSyntax, "1970-01-01T12:32:00"},
}

func TestParse(t *testing.T) {
	for _, c := range texts {
		p, err := Parse(c.text, c.syntax)
		if c.want == "" {
			assert.Error(t, err, c.text)
		} else if assert.NoError(t, err, c.text) {
			assert.Equal(t, c.want, PlainDateTime{DateTime: p.DateTime}.String())
		}
	}
}

var durationTexts = map[string]string{
	"p1y2m3w4dt5h6m7,8s": "P1Y2M3W4DT5H6M7.8S", "-PT1.5125H": "-PT1H30M45S", "-P0D": "PT0S",
	"PT9007199254740991.999999999S": "PT9007199254740991.999999999S", "PT9007199254740992S": "",
	"P": "", "PT": "", "P1DT": "", "P1.5D": "", "PT1.5H1M": "", "P1D1Y": "", "PT1S1S": "", "P4294967296Y": "",
}

func TestParseDuration(t *testing.T) {
	for text, want := range durationTexts {
		d, err := ParseDuration(text)
		if want == "" {
			assert.Error(t, err, text)
		} else if assert.NoError(t, err, text) {
			assert.Equal(t, want, d.String())
		}
	}
}

// FuzzParse requires that what parses is written as a text that parses to the same.
func FuzzParse(f *testing.F) {
	for _, c := range texts {
		f.Add(c.text)
	}
	for text := range durationTexts {
		f.Add(text)
	}
	f.Fuzz(func(t *testing.T, text string) {
		for syntax := DateTimeSyntax; syntax <= RelativeSyntax; syntax++ {
			if p, err := Parse(text, syntax); err == nil {
				again, err := Parse(PlainDateTime{DateTime: p.DateTime}.String(), DateTimeSyntax)
				require.NoError(t, err)
				require.Equal(t, p.DateTime, again.DateTime)
			}
		}
		if d, err := ParseDuration(text); err == nil {
			again, err := ParseDuration(d.String())
			require.NoError(t, err)
			require.Equal(t, d, again)
		}
		if zone, err := ParseZone(text); err == nil {
			again, err := FindZone(zone.ID())
			require.NoError(t, err)
			require.True(t, zone.Equal(again))
		}
		if offset, err := ParseOffset(text); err == nil {
			again, err := ParseOffset(FormatOffset(offset))
			require.NoError(t, err)
			require.Equal(t, offset, again)
		}
		if code, err := ParseMonthCode(text); err == nil {
			require.Equal(t, text, code.String())
		}
	})
}
