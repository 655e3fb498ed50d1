package bridge_test

import (
	"reflect"
	"runtime"
	"testing"
	"weak"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	_ "github.com/pith/pith" // registers the public types
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

type item struct {
	Name  string
	Price float64
}

type order struct {
	Items []item
	Extra map[string]any
	Next  *order
	Scale func(int) int
}

func (i *item) Raise() { i.Price++ }

type plainErrors struct{}

func (plainErrors) Publish(err error) error   { return err }
func (plainErrors) Thrown(error) *host.Thrown { return nil }

// isolated evaluates paths of property names over an order.
type isolated struct {
	h   *host.Host
	env *order
}

func newIsolated() *isolated {
	return &isolated{h: host.New(host.Config{Config: vm.Config{Isolated: true}}, plainErrors{})}
}

var orderType = reflect.TypeFor[*order]()

func (s *isolated) evaluate(env *order, f func(read func(path ...string) vm.Value) error) error {
	b, r := bridge.Of(s.h), s.h.Realm
	s.env = env
	defer func() { s.env = nil; b.Reset() }()
	return s.h.Enter(host.Inherit, func() error {
		root, err := bridge.View(b, b.TypeOf(orderType), &s.env)
		if err != nil {
			return err
		}
		return f(func(path ...string) vm.Value {
			v := root
			for _, name := range path {
				v, _ = r.GetV(v, r.TextKey(name))
			}
			return v
		})
	})
}

func newOrder(items int) *order {
	o := &order{Items: make([]item, items), Scale: func(n int) int { return n * items }}
	o.Next, o.Extra = o, map[string]any{"tags": []string{"new", "sale"}, "best": item{"boxed", 1}}
	return o
}

func TestArenaKeepsIdentityAndRefusesWrites(t *testing.T) {
	s, env := newIsolated(), newOrder(5000)
	r := s.h.Realm
	for range 6 { // as the arena grows to its bound
		require.NoError(t, s.evaluate(env, func(read func(...string) vm.Value) error {
			first, list := make([]vm.Value, len(env.Items)), read("items").Object()
			for i := range first {
				first[i], _ = r.GetIndex(list, int64(i))
			}
			assert.True(t, first[0] == read("items", "0") && first[4999] == read("items", "4999") && first[0] != first[1])
			assert.True(t, read("extra", "tags") == read("next", "extra", "tags") && read("scale") == read("next", "scale"))
			assert.True(t, read() == read("next"))
			assert.ErrorContains(t, r.Set(first[0].Object(), r.TextKey("price"), vm.Int32(1)), "read-only")
			_, err := r.Invoke(read("extra", "best"), r.TextKey("raise"))
			return err
		}))
	}
	assert.Equal(t, item{"boxed", 1}, env.Extra["best"])
}

func TestArenaAllocatesNothingAndKeepsNothing(t *testing.T) {
	s, env := newIsolated(), newOrder(100)
	var tag string
	var scaled float64
	run := func() {
		_ = s.evaluate(env, func(read func(...string) vm.Value) error {
			list := read("next", "items").Object()
			for i := range int64(100) {
				_, _ = s.h.Realm.GetIndex(list, i)
			}
			tag, scaled = read("extra", "tags", "1").Str().String(), read("scale", "length").Float()
			return nil
		})
	}
	for range 3 {
		run()
	}
	assert.Equal(t, "sale", tag)
	assert.Equal(t, 1.0, scaled)
	// The test itself allocates the three paths, beside what an empty evaluation does.
	assert.LessOrEqual(t, testing.AllocsPerRun(10, run), testing.AllocsPerRun(10, func() {
		_ = s.evaluate(env, func(func(...string) vm.Value) error { return nil })
	})+3)

	held := weak.Make(env)
	env = nil
	runtime.GC()
	assert.Nil(t, held.Value())
	runtime.KeepAlive(s)
}

func TestNearest(t *testing.T) {
	names := []string{"Customer", "customer", "total", "user_id", "id"}
	for name, want := range map[string]string{"custmer": "customer", "ttoal": "total", "userID": "user_id", "x": "", "shipping": ""} {
		assert.Equal(t, want, bridge.Nearest(name, names), name)
	}
}
