package regexp

import (
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/lib/wtf8"
	"github.com/pith/pith/internal/suite/nodetest"
)

// generator makes random patterns from what Node.js 20 implements.
type generator struct{ *rand.Rand }

func (g generator) pick(choices string) string {
	list := strings.Split(choices, " ")
	return list[g.IntN(len(list))]
}

func (g generator) join(most int, piece func() string) string {
	var b strings.Builder
	for range g.IntN(most + 1) {
		b.WriteString(piece())
	}
	return b.String()
}

func (g generator) pattern(depth int) string {
	quantifier := func() string { return g.pick("       * + ? *? +? ?? {2} {0,2} {1,3}? {2,} {0}") }
	pattern := g.join(4, func() string {
		switch n := g.IntN(12); {
		case n < 3 && depth > 0:
			return g.pick("( ( (?:") + g.pattern(depth-1) + ")" + quantifier()
		case n == 3 && depth > 0:
			return g.pick("(?= (?! (?<= (?<!") + g.pattern(depth-1) + ")"
		case n == 5 && depth > 0:
			return "(?:" + g.pick(`a [ab] [^a] \s`) + "|" + g.pattern(0) + ")" + quantifier()
		case n == 4:
			return g.pick(`^ $ \b \1 \2`)
		}
		return g.pick(`a a a b b c ab A é 😀 . . \w \W \s \d [ab] [^a] [a-cé] [^] \n`) + quantifier()
	})
	if g.IntN(4) == 0 {
		return pattern + "|" + g.pattern(max(depth-1, 0))
	}
	return pattern
}

type nodeCase struct {
	Pattern, Flags string
	Subjects       []string
}

const nodeExec = `({Pattern, Flags, Subjects}) => {
	let re;
	try { re = new RegExp(Pattern, Flags + 'd') } catch { return null }
	return Subjects.map(s => (re.lastIndex = 0, re.exec(s)?.indices.flatMap(pair => pair ?? [-1, -1]) ?? null));
}`

func compareWithNode(t *testing.T, cases []nodeCase) {
	m := NewMatcher(&budget{})
	for i, want := range nodetest.Map[[][]int32](t, "UTC", nodeExec, cases) {
		c := cases[i]
		require.Equal(t, want != nil, Validate(c.Pattern, c.Flags) == nil, "validity of /%s/%s", c.Pattern, c.Flags)
		if want == nil {
			continue
		}
		p := mustCompile(t, c.Pattern, c.Flags)
		for j, subject := range c.Subjects {
			if want[j] != nil && p.Flags()&EitherUnicode != 0 && splitsPair(wtf8.Decode(subject), int(want[j][0])) {
				continue // V8 tries empty matches inside a surrogate pair, against the specification
			}
			got, err := match(t, m, p, subject, 0)
			require.NoError(t, err)
			require.Equal(t, want[j], got, "/%s/%s on %q", c.Pattern, c.Flags, subject)
		}
	}
}

func TestMatchesLikeNode(t *testing.T) {
	g := generator{rand.New(rand.NewPCG(1, 1))}
	cases := make([]nodeCase, 4000)
	for i := range cases {
		c := &cases[i]
		c.Pattern, c.Flags = g.pattern(2), g.pick("   i m s y u u iu ms")
		for _, alphabet := range []string{"a b", "a a b c", "a b A 1 \n -", "a b é É 😀", "a 😀 \u2028"} {
			// Short, because some of the patterns take exponential time.
			c.Subjects = append(c.Subjects, g.join(6, func() string { return g.pick(alphabet) }))
		}
	}
	compareWithNode(t, cases)
}

func TestParsesLikeNode(t *testing.T) {
	const tokens = `\ \ \ [ [ ] ] ( ) (? (?<n> (?= < > { } {1 {1} , ^ - - -- && & | * ? $ 0 1 8 a b c d k k<n> u x 41 0041 u{61} p{L} q{ _ /`
	g := generator{rand.New(rand.NewPCG(2, 2))}
	cases := make([]nodeCase, 10_000)
	for i := range cases {
		pattern := g.join(6, func() string { return g.pick(tokens) })
		if g.IntN(3) == 0 {
			pattern = "[" + pattern + "]"
		}
		if strings.Count(pattern, "(?<n>") > 1 {
			pattern = "" // whether that is valid depends on the version of node
		}
		cases[i] = nodeCase{pattern, g.pick(" u v"), []string{pattern, "aAb-\x00\x01\b8&"}}
	}
	compareWithNode(t, cases)
}
