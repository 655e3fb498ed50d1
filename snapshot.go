package pith

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"sync"

	"github.com/pith/pith/internal/host"
)

// Snapshot is an immutable image of all that a [Runtime]'s script can reach. Any
// number of goroutines can make runtimes from it at once. It lives in memory only.
type Snapshot struct {
	image  *host.Image
	config config
}

// Snapshot returns an image of the runtime as it is now; the runtime stays usable.
// It takes time in proportion to what script holds.
//
// Copies share Go functions and [ReadOnly] values with the original, and nothing
// else that script can change. What cannot be copied is an error that says where it
// is: a writable Go value, an instance of a [Class] that has no Copy, an open Go
// iterator, or a pending timer, job or [Async] call. So is calling it within an entry.
func (rt *Runtime) Snapshot() (*Snapshot, error) {
	s := new(Snapshot)
	image, err := rt.host.Capture(func() {
		s.config = config{Config: rt.host.Config(), modules: rt.modules.FS, moduleHook: rt.modules.Hook}
		s.config.Host, s.config.Modules = nil, nil // which would keep rt alive
		s.config.Random = keepRandom(&rt.host.Realm.Random)
	})
	if err != nil {
		return nil, err
	}
	s.image = image
	return s, nil
}

// New returns a runtime that goes on as the original would have from the moment of
// the snapshot. It is cheap: objects are copied when they are first used.
//
// The runtime has the original's options, and then opts. These may change limits,
// globals, modules, the console, the clock, the location and the source of random
// numbers, and add timers and libraries. One that changes how Go types show, such as
// [WithFieldTag], makes every entry fail. So does a global that script would not see,
// since it has declared that name with let or const, or made it unchangeable.
func (s *Snapshot) New(opts ...Option) *Runtime {
	if s == nil || s.image == nil {
		rt := New()
		rt.host.Break(errors.New("pith: New needs a Snapshot from Runtime.Snapshot"))
		return rt
	}
	c := s.config
	c.Random = copyRandom(c.Random)
	c.apply(opts)
	if fault := s.difference(&c); fault != "" {
		rt := New()
		rt.host.Break(fmt.Errorf("pith: a copy of a snapshot cannot %s; give that option to the original", fault))
		return rt
	}
	return newRuntime(&c, s.image)
}

// difference says what c changes that the image's objects and shapes depend on.
func (s *Snapshot) difference(c *config) string {
	original := &s.config
	switch {
	case c.Console == nil && original.Console != nil:
		return "remove the console (WithConsole, WithLogger)"
	case c.Libraries.Typed() != original.Libraries.Typed() && s.image.HasGoValues():
		return "add a library of classes (WithLibrary) once script holds Go values"
	case c.Tools.Debugs() && !original.Tools.Debugs():
		return "add a debugger, for which code is compiled differently"
	case c.FieldTag != original.FieldTag:
		return "change the tag of fields (WithFieldTag)"
	case c.Adapters != original.Adapters:
		return "change how a Go type shows (WithType)"
	case !s.image.TakesEnv(c.Process, original.Process):
		return "change process.env (node.WithEnv) once script has used process"
	case c.setsMethods:
		return "change which methods show (WithMethods)"
	}
	return ""
}

// keepRandom returns the source for a snapshot of the runtime that has *src. One whose
// state cannot be copied is shared from now on, under a lock.
func keepRandom(src *rand.Source) rand.Source {
	switch (*src).(type) {
	case nil, *rand.PCG, *rand.ChaCha8, *lockedSource:
	default:
		*src = &lockedSource{src: *src}
	}
	return copyRandom(*src)
}

func copyRandom(src rand.Source) rand.Source {
	switch src := src.(type) {
	case *rand.PCG:
		return new(*src)
	case *rand.ChaCha8:
		return new(*src)
	}
	return src
}

type lockedSource struct {
	mu  sync.Mutex
	src rand.Source
}

func (s *lockedSource) Uint64() uint64 {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.src.Uint64()
}

// carryHandles adapts a Class's carry to the bridge, which knows values as handles.
func carryHandles(carry func(field any)) func(field any) {
	return func(field any) {
		switch field := field.(type) {
		case *Value:
			carry(&field.h)
		case **Object:
			if *field != nil {
				*field = new(**field)
				carry(&(*field).h)
			}
		default:
			carry(field)
		}
	}
}
