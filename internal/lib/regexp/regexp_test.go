package regexp

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/wtf8"
)

var errBudget = errors.New("over budget")

// budget is a Meter whose limits are off when zero.
type budget struct{ steps, maxSteps, largestStep, bytes, maxBytes int }

func (b *budget) Step(n int) error {
	b.largestStep = max(b.largestStep, n)
	if b.steps += n; b.maxSteps > 0 && b.steps > b.maxSteps {
		return errBudget
	}
	return nil
}

func (b *budget) RequestAlloc(n int) error {
	if b.bytes += n; b.maxBytes > 0 && b.bytes > b.maxBytes {
		return errBudget
	}
	return nil
}

func mustCompile(t testing.TB, pattern, flags string) *Program {
	t.Helper()
	p, err := Compile(pattern, flags)
	require.NoError(t, err, "/%.80s/%s", pattern, flags)
	return p
}

// match tries the subject in each form that it has, and checks that they agree.
func match(t testing.TB, m *Matcher, p *Program, subject string, start int) ([]int32, error) {
	t.Helper()
	sticky := p.Flags()&Sticky != 0
	bounds, err := m.MatchUTF16(p, wtf8.Decode(subject), start, sticky)
	if bounds = slices.Clone(bounds); err != nil || !wtf8.IsASCII(subject) {
		return bounds, err
	}
	narrow, err := m.MatchASCII(p, subject, start, sticky)
	if err == nil {
		require.Equal(t, bounds, narrow, "the forms of %.80q disagree", subject)
	}
	return bounds, err
}

func TestMatch(t *testing.T) {
	const none, lead, trail = "no match", "\xED\xA0\xBD", "\xED\xB8\x80"
	long := strings.Repeat("a", 3*scanChunk)
	m := NewMatcher(&budget{})
	// In want, commas separate the groups and - is one that is unset.
	for _, c := range []struct{ pattern, flags, subject, want string }{
		{`a|ab`, "", "abc", "a"},
		{`(z)((a+)?(b+)?(c))*`, "", "zaacbbbcac", "zaacbbbcac,z,ac,a,-,c"},
		{`(a*)*`, "", "b", ",-"},
		{`(a*)b\1+`, "", "baaaac", "b,"},
		{`(?=(a+))a*b\1`, "", "baaabac", "aba,a"},
		{`(?<=(\d+)(\d+))$`, "", "1053", ",1,053"},
		{`(?<=\1(a))b`, "", "aab", "b,a"},
		{`(?:a{1000}){1000000}`, "", "aaa", none},
		{`(?:){2147483647}a`, "", "a", "a"},
		{`(?<x>a)\k<x>|(?<x>b)\k<x>`, "", "abb", "bb,-,b"},
		{`(?:(?<x>a)|(?<x>b))+\k<x>`, "", "abb", "abb,-,b"},
		{`(?i:a)b`, "", "ABAb", "Ab"},
		{`(?-i:a)b`, "i", "ABaB", "aB"},
		{`(?ms:^.$)`, "", "ab\n\n", "\n"},
		{`(a)(?i:\1)`, "", "aA", "aA,a"},
		{`k`, "i", "\u212A", none},
		{`k\b`, "iu", "\u212A", "\u212A"},
		{`\P{Lu}`, "iu", "A", "A"},
		{`\P{Lu}`, "iv", "A", none},
		{`[^\P{Lu}]`, "iv", "a", "a"},
		{`[\w--[a-c]]+`, "iv", "AbCdE", "dE"},
		{`[\p{L}&&\p{ASCII}]+`, "v", "éab1", "ab"},
		{`[\q{a|ab|abc|}]c`, "v", "abc", "abc"},
		{`[\q{AB}--\q{ab}]`, "iv", "ab", none},
		{`(?<=([\q{bc|abc}]))d`, "iv", "ABCd", "d,ABC"},
		{`^\p{RGI_Emoji}+$`, "v", "🇧🇪😀👨‍👩‍👧", "🇧🇪😀👨‍👩‍👧"},
		{`^.$`, "", "😀", none},
		{`^.{2}?$`, "u", "😀😀", "😀😀"},
		{`\uDE00`, "", "😀", trail},
		{`.*\uDE00`, "u", "😀", none},
		{`(\uD83D)\1`, "u", lead + "😀", none},
		{`\c\8\101{,1}]`, "", `\c8A{,1}]`, `\c8A{,1}]`},
		{`[\d-a\c_]+`, "", "1-a\x1F", "1-a\x1F"},
		{`a`, "y", "ba", none},
		{`^(\w{5000,})\w{7288}$`, "", long, long + "," + long[:5000]},
		{`b.*ca`, "", "bc" + long, "bca"},
		{`bc`, "", strings.Repeat("a", 8*scanChunk-1) + "bc", "bc"},
	} {
		bounds, err := match(t, m, mustCompile(t, c.pattern, c.flags), c.subject, 0)
		require.NoError(t, err)
		got, units := []string{none}, wtf8.Decode(c.subject)
		for i := 0; i < len(bounds); i += 2 {
			if got = append(got[:i/2], "-"); bounds[i] >= 0 {
				got[i/2] = wtf8.Encode(units[bounds[i]:bounds[i+1]])
			}
		}
		assert.Equal(t, c.want, strings.Join(got, ","), "/%s/%s", c.pattern, c.flags)
	}
}

func TestNames(t *testing.T) {
	p := mustCompile(t, `(?<b>.)(?:(?<\u{61}>.)|(.)(?<a>.))`, "yd")
	assert.Equal(t, []NamedGroup{{"b", []int{1}}, {"a", []int{2, 4}}}, p.Names())
	assert.Equal(t, 5, p.Groups())
	assert.Equal(t, "dy", p.Flags().String())
}

func TestSyntaxErrors(t *testing.T) {
	for _, c := range []struct{ pattern, flags, reason string }{
		{``, "gg", "invalid flags"},
		{``, "uv", "invalid flags"},
		{`a**`, "", "nothing to repeat"},
		{`(?<=a)?`, "", "nothing to repeat"},
		{`a{99999999999,99999999998}`, "", "out of order"},
		{`(?<a>.)(?:b|(?<a>.))`, "", "duplicate group name"},
		{`(?:(?<a>.)|b)(?:c|(?<a>.))`, "", "duplicate group name"},
		{`(?<a>.)\k<b>`, "", "does not exist"},
		{`(?i-i:a)`, "", "repeated flag"},
		{`(?-:a)`, "", "empty group modifiers"},
		{`\p{RGI_Emoji}`, "u", "needs the flag v"},
		{`\p{=L}`, "u", "unknown property"},
		{`[^\q{ab}]`, "v", "may contain strings"},
		{`[a&&b--c]`, "v", "invalid set operation"},
		{strings.Repeat("(", 100_000), "", "nested too deeply"},
		{strings.Repeat("[", 100_000), "v", "nested too deeply"},
		{strings.Repeat("a", MaxPatternBytes+1), "", "too large"},
	} {
		_, err := Compile(c.pattern, c.flags)
		assert.ErrorContains(t, err, c.reason, "/%.80s/%s", c.pattern, c.flags)
		assert.Equal(t, err, Validate(c.pattern, c.flags))
	}
}

func TestLargePatterns(t *testing.T) {
	for _, piece := range []string{`\p{L}`, `[\p{Lu}\P{Ll}]`, `\p{RGI_Emoji}`, `(?:keyword|other)`} {
		assert.Less(t, mustCompile(t, strings.Repeat(piece, 3000), "iv").Size(), 8<<20, piece)
	}
	var distinct strings.Builder
	for c := range 10_000 {
		fmt.Fprintf(&distinct, `[\p{L}--\u{%x}]`, 0x4E00+c)
	}
	for _, pattern := range []string{
		distinct.String(),
		strings.Repeat(`[\p{RGI_Emoji}a]`, 10_000),
		strings.Repeat(`(?<a>.)|`, 1000) + strings.Repeat(`\k<a>`, 1000),
	} {
		_, err := Compile(pattern, "iv")
		assert.ErrorContains(t, err, "too large", "%.40s", pattern)
	}
}

func TestBudgetEndsTheMatch(t *testing.T) {
	subject := strings.Repeat("a", 1<<20)
	for _, pattern := range []string{`(a+)+\d`, `a.*?\d`, `[bc]`, `^(a{99})\1*\d`, `(?<=(?:a|a)*b)`, `(?:a?){2000000000}`, `a[\q{aa}]*\d`} {
		b := &budget{maxSteps: 100_000}
		m := NewMatcher(b)
		_, err := m.MatchASCII(mustCompile(t, pattern, "v"), subject, 0, false)
		require.ErrorIs(t, err, errBudget, pattern)
		assert.Less(t, b.largestStep, 4*scanChunk, pattern)

		*b = budget{}
		bounds, err := m.MatchASCII(mustCompile(t, `b`, ""), "ab", 0, false)
		require.NoError(t, err)
		assert.Equal(t, []int32{1, 2}, bounds)
	}

	m := NewMatcher(&budget{maxBytes: 1 << 20})
	_, err := m.MatchASCII(mustCompile(t, `(a|ab)*`, ""), subject, 0, false)
	require.ErrorIs(t, err, errBudget)
	assert.Less(t, m.Size(), 1<<16)
}

func TestLeadingLoopIsLinear(t *testing.T) {
	b := &budget{}
	subject := strings.Repeat(" ", 10_000) + "x"
	bounds, err := NewMatcher(b).MatchASCII(mustCompile(t, `\s+$`, ""), subject, 0, false)
	require.NoError(t, err)
	assert.Nil(t, bounds)
	assert.Less(t, b.steps, 4*len(subject))
}

func TestMatchDoesNotAllocate(t *testing.T) {
	m, p := NewMatcher(&budget{}), mustCompile(t, `(\w+)@(?:(\w+)\.)+(?=com)`, "")
	assert.Zero(t, testing.AllocsPerRun(10, func() { _, _ = m.MatchASCII(p, "to ann@mail.example.com", 0, false) }))
}

func FuzzMatch(f *testing.F) {
	f.Add(`(a|ab)*?(?<!\1)c{2,3}$`, "m", "abacc")
	f.Add(`(?<n>[\p{L}--\q{ab|c}])+\k<n>(?i:\b.)`, "v", "é😀éé ")
	f.Add(`\c[\d-x]{1,(?=\08)*`, "iy", "\\c-{1,")
	f.Fuzz(func(t *testing.T, pattern, flags, subject string) {
		p, err := Compile(pattern, flags)
		if invalid := Validate(pattern, flags); invalid != nil {
			require.Error(t, err)
		} else if err != nil {
			require.ErrorContains(t, err, "too large")
		}
		if err != nil {
			return
		}
		bounds, _ := match(t, NewMatcher(&budget{maxSteps: 100_000}), p, subject, 0)
		for i := 0; i < len(bounds); i += 2 {
			from, to := int(bounds[i]), int(bounds[i+1])
			require.True(t, from == -1 && to == -1 || 0 <= from && from <= to && to <= len(subject), bounds)
		}
	})
}
