package bridge_test

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"net/netip"
	"slices"
	"strconv"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/pith/pith"
	"github.com/pith/pith/internal/suite/pithtest"
)

// tally has text that sorts otherwise than it does.
type tally struct{ n int }

func (a tally) Cmp(b tally) int { return a.n - b.n }
func (a tally) String() string  { return strconv.Itoa(a.n) }

type (
	labelledTally struct {
		Label string
		tally
	}
	indirectTally struct{ *tally }
	release       []int
	backwards     struct{ tally }
	mass          struct{ n int }
)

func (a release) Compare(b release) int                { return slices.Compare(a, b) }
func (b backwards) ToPrimitive(pith.Hint) (any, error) { return -b.n, nil }

func (a *mass) Compare(b mass) (int, error) {
	if b.n < 0 {
		return 0, errors.New("no such mass")
	}
	return cmp.Compare(a.n, b.n), nil
}

func TestValuesOrderByTheirMethod(t *testing.T) {
	const src = `[a < b, a <= b, a > b, a >= b, b > a, a <= [a][0], a < [a][0]].join()`
	const want = "true,true,false,false,true,true,false"
	for _, pair := range [][2]any{
		{tally{9}, tally{100}}, {&tally{9}, tally{100}}, {big.NewFloat(9), big.NewFloat(100)}, {big.NewRat(1, 3), big.NewRat(1, 2)},
		{netip.MustParseAddr("10.0.0.9"), netip.MustParseAddr("10.0.0.10")}, {release{1, 9}, release{1, 10}}, {mass{9}, &mass{100}},
		{labelledTally{"b", tally{9}}, labelledTally{"a", tally{100}}}, {indirectTally{&tally{9}}, indirectTally{&tally{100}}},
		{backwards{tally{100}}, backwards{tally{9}}},
	} {
		env := map[string]any{"a": pair[0], "b": pair[1]}
		name := fmt.Sprintf("%T", pair[0])
		assert.Equal(t, want, outcomeWith(t, env, `const {a, b} = x; `+src), name)
		pithtest.RuleGives(t, src, env, want)
	}
	type env struct {
		Price, Fee tally
		Limit      *tally
	}
	pithtest.RuleGives(t, `price > fee && price > 99 && !(price > 100) && limit >= price`, env{tally{100}, tally{9}, &tally{100}}, true)
	assert.Equal(t, "no such mass", outcomeWith(t, []mass{{1}, {-1}}, `try { x[0] < x[1] } catch (e) { e.message }`))
	assert.Contains(t, outcomeWith(t, []indirectTally{{&tally{}}, {}}, `x[0] < x[1]`), "embedded value that is nil")
}
