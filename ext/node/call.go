package node

import (
	"github.com/pith/pith/internal/host"
	"github.com/pith/pith/internal/vm"
)

// call is one call into the package's Go code. Its methods leave by a panic with a
// failure, which attempt turns into an error. Arguments are never coerced, so no script
// runs while Go holds the memory of a buffer.
type call struct {
	r    *vm.Realm
	args vm.Args
}

// failure carries a throw or an abort.
type failure struct{ err error }

func check(err error) {
	if err != nil {
		panic(failure{err})
	}
}

func must[T any](v T, err error) T {
	check(err)
	return v
}

// attempt runs f. What f asks for as scratch memory counts until it returns.
func attempt[T any](r *vm.Realm, args vm.Args, f func(*call) T) (result T, err error) {
	defer r.DropRoots(r.RootMark())
	defer func() {
		switch p := recover().(type) {
		case nil:
		case failure:
			err = p.err
		default:
			panic(p)
		}
	}()
	return f(&call{r, args}), nil
}

func function(name string, f func(*call) vm.Value) vm.Member {
	return vm.Method(name, 0, func(r *vm.Realm, _ vm.Value, args vm.Args) (vm.Value, error) { return attempt(r, args, f) })
}

var keyCode = vm.StaticKey("code")

// throw throws an error with one of Node.js's codes. cause is for errors.Is, and may be nil.
func (c *call) throw(proto *vm.Intrinsic, code string, cause error, format string, args ...any) {
	err := c.r.Errorf(proto, format, args...)
	if thrown := vm.AsThrow(err); thrown != nil {
		vm.PayloadOf[vm.ErrorData](thrown.Value).Cause = cause
		c.r.Add(thrown.Value.Object(), keyCode, c.newText(code), vm.Plain)
	}
	check(err)
}

func (c *call) wrongType(i int, want string) {
	c.throw(&vm.TypeErrorPrototype, "ERR_INVALID_ARG_TYPE", nil, "expected %s, not %s", want, vm.Describe(c.args.At(i)))
}

func (c *call) step(n int) { check(c.r.Step(n)) }

// reserve counts memory that is about to be allocated, until the call ends.
func (c *call) reserve(bytes int64) { check(c.r.RequestScratch(bytes)) }

func (c *call) str(i int) *vm.String {
	if !c.args.At(i).IsString() {
		c.wrongType(i, "a string")
	}
	return c.args[i].Str()
}

// text returns a string argument as UTF-8.
func (c *call) text(i int) string {
	s := c.str(i)
	c.step(s.Len() / vm.BytesPerStep)
	if text, ok := s.ASCII(); ok {
		return text
	}
	c.reserve(3 * int64(s.Len()))
	return must(c.r.Text(s, (*vm.String).String))
}

// maxName bounds a path, a specifier or the name of an algorithm.
const maxName = 4096

func (c *call) name(i int) string {
	if c.str(i).Len() > maxName {
		c.throw(&vm.ErrorPrototype, "ENAMETOOLONG", nil, "the name is longer than %d characters", maxName)
	}
	return c.text(i)
}

// bytes returns the memory of a buffer or a view.
func (c *call) bytes(i int) []byte {
	data, ok := vm.BytesOf(c.args.At(i))
	if !ok {
		c.wrongType(i, "a Buffer, a typed array or a DataView")
	}
	return data
}

func (c *call) integer(i, low, high int) int {
	if !c.args.At(i).IsNumber() {
		c.wrongType(i, "a number")
	}
	n := must(c.r.ToNumber(c.args[i]))
	if !(n >= float64(low) && n <= float64(high)) || n != float64(int(n)) {
		c.throw(&vm.RangeErrorPrototype, "ERR_OUT_OF_RANGE", nil, "%v is not a whole number from %d to %d", n, low, high)
	}
	return int(n)
}

func (c *call) flag(i int) bool { return c.args.At(i).ToBoolean() }

func (c *call) newText(text string) vm.Value { return c.r.NewString(text).Value() }

// newBytes returns an ArrayBuffer with a copy of data.
func (c *call) newBytes(data []byte) vm.Value { return must(c.r.CopyToBuffer(data)).Object().Value() }

func (c *call) newList(values ...vm.Value) vm.Value { return c.r.NewArray(values...).Value() }

func (c *call) newTextList(texts []string) vm.Value {
	list := c.r.NewArray()
	c.r.AddRoot(list)
	for _, text := range texts {
		c.step(1)
		check(c.r.Push(list, c.newText(text)))
	}
	return list.Value()
}

// command returns nil unless the runtime is the pith command's.
func (c *call) command() *host.Command {
	if process := host.Of(c.r).Process; process != nil {
		return process.Command
	}
	return nil
}
