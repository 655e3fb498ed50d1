package host

import (
	"errors"
	"fmt"
	"maps"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// Image is an immutable picture of a host, from which any goroutine can make others.
type Image struct {
	realm       *vm.Image
	lastTimerID int64
	usedEnv     bool
}

// HasGoValues reports whether the image has a wrapper of anything but a function.
func (image *Image) HasGoValues() bool { return image.realm.HasHostData }

// TakesEnv reports whether script would see the Env of p in place of the original's. Either may be nil.
func (image *Image) TakesEnv(p, original *Process) bool {
	env := func(p *Process) map[string]string {
		if p == nil {
			return nil
		}
		return p.Env
	}
	return p == original || !image.usedEnv || maps.Equal(env(p), env(original))
}

// Config returns what h was made from.
func (h *Host) Config() Config {
	return Config{Config: h.Realm.Config, Methods: h.Methods, FieldTag: h.FieldTag, Adapters: h.Adapters, Process: h.Process, Fetch: h.Fetch}
}

// Capture returns an image of h, which must be at rest. It calls also while it has the realm.
func (h *Host) Capture(also func()) (image *Image, err error) {
	err = h.Look(func() (err error) {
		if h.Realm.Entries() > 1 {
			return errors.New("pith: cannot take a snapshot while script is running; take it between entries")
		}
		image = &Image{usedEnv: h.UsedEnv}
		if l := h.events.Load(); l != nil {
			if image.lastTimerID, err = l.timers.lastID, l.checkIdle(); err != nil {
				return err
			}
		}
		if h.Realm.HasScriptJobs() {
			return errors.New("pith: cannot take a snapshot: a promise job is pending; call Wait first")
		}
		if image.realm, err = h.Realm.Capture(h.Bridge); err == nil {
			also()
		}
		return err
	})
	return image, err
}

// checkIdle fails if the loop has work, which no copy would get.
func (l *eventLoop) checkIdle() error {
	refuse := func(what, advice string) error {
		return fmt.Errorf("pith: cannot take a snapshot: %s; %s", what, advice)
	}
	if len(l.timers.queue) > 0 && !l.inbox.closed.Load() {
		t := l.timers.queue[0]
		if t.unwaited {
			return refuse("a timer is pending"+t.place(), "clear it, since Wait does not wait for this one")
		}
		return refuse("a timer is pending"+t.place(), "clear it, or call Wait first")
	}
	for p := range l.pending {
		what := "a promise from NewPromise is not settled"
		if p.call != nil {
			what = "an Async call is running"
		}
		if len(p.site) > 0 {
			what += ", from " + placeOf(p.site[0])
		}
		return refuse(what, "call Wait first")
	}
	l.inbox.mu.Lock()
	defer l.inbox.mu.Unlock()
	switch {
	case len(l.inbox.jobs) > 0:
		return refuse("a function from Post has not run", "call Wait first")
	case len(l.inbox.reported) > 0:
		return refuse(fmt.Sprintf("an error has not been reported (%v)", l.inbox.reported[0]), "call Wait until it returns nil")
	}
	return nil
}

// place words where t's function is. A library that wraps it passes script's own as an argument.
func (t *timer) place() string {
	for _, v := range append([]vm.Value{t.callback}, t.args...) {
		if !v.IsObject() {
			continue
		}
		if fn := v.Object().Compiled(); fn != nil && !strings.HasPrefix(fn.Source.Name, "#") {
			return ", for the function at " + placeOf(vm.StackFrame{Function: fn, PC: -1})
		}
	}
	return ""
}

func placeOf(f vm.StackFrame) string { return f.Position().String() }

// InitCopy is [Host.Init] for a copy of what image was made from. config must have
// the same libraries, perhaps with more, and the same tag and adapters.
func (h *Host) InitCopy(image *Image, config *Config, front Front) *Host {
	h.Front, h.Methods, h.FieldTag, h.Adapters = front, config.Methods, config.FieldTag, config.Adapters
	h.Process, h.Fetch, h.UsedEnv, config.Host = config.Process, config.Fetch, image.usedEnv, h
	image.realm.NewRealm(config.Config, func(r *vm.Realm, bridge vm.Tracer) {
		h.Realm = r
		h.Bridge, _ = bridge.(Bridge)
	})
	if image.lastTimerID > 0 {
		h.loop().timers.lastID = image.lastTimerID
	}
	return h
}

// Break makes err the result of every entry.
func (h *Host) Break(err error) {
	h.Report(err)
	h.turn.Store(int32(broken))
}

// refusal is the error of an entry that has met turn t.
func (h *Host) refusal(t Turn) error {
	if t == discarded {
		return errDiscarded
	} else if t != broken {
		return ErrBusy
	}
	in := &h.loop().inbox
	in.mu.Lock()
	defer in.mu.Unlock()
	return in.reported[0]
}
