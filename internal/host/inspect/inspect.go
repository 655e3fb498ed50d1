// Package inspect shows a value as the console of Node.js does.
//
// It runs no script: a getter is named and not called, a proxy shows its
// target, and toString is never asked. Its output and its work are bounded
// whatever the value, so it needs no entry and cannot fail. Within an entry it
// counts steps, and cuts its output short at an abort, which stays in force.
package inspect

import (
	"slices"
	"strconv"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// Options bound the output.
type Options struct {
	// Depth is how many levels below the value are opened, up to MaxDepth.
	Depth int
	// Limit is about how many bytes are written before the rest is only counted.
	Limit int
	// Text, if set, may give what to show for an object.
	Text func(o *vm.Object) (string, bool)
}

const (
	// DefaultDepth is the depth of console.log.
	DefaultDepth = 2
	// MaxDepth bounds the recursion.
	MaxDepth = 100

	stringLimit = 1 << 14
	// maxItems is how much of an array, a Map or a Set is shown.
	maxItems = 100
	// maxWork bounds the time, even of scanning that writes nothing, such as of holes.
	maxWork     = 1 << 22
	workPerStep = 4
	// maxChain is how far up a prototype chain a name is looked for.
	maxChain = 100
)

// Proxy is the payload of a proxy.
type Proxy interface {
	// Target returns nil once the proxy is revoked.
	Target() *vm.Object
}

// String is Format with the usual depth and a limit of 16 KiB.
func String(r *vm.Realm, v vm.Value) string {
	return Format(r, v, Options{Depth: DefaultDepth, Limit: stringLimit})
}

// Format shows v. r may be nil if v is a primitive.
func Format(r *vm.Realm, v vm.Value, options Options) string {
	f := formatter{r: r, depth: min(options.Depth, MaxDepth), room: options.Limit, text: options.Text}
	if !v.IsObject() {
		return f.value(v)
	}
	f.firstStep = r.Steps()
	text := f.value(v)
	f.pay()
	return text
}

// FormatLine is Format on one line. The line breaks of strings are escaped, so those
// that it drops are only layout.
func FormatLine(r *vm.Realm, v vm.Value, options Options) string {
	lines := strings.Split(Format(r, v, options), "\n")
	for i, line := range lines {
		lines[i] = strings.TrimSpace(line)
	}
	return strings.Join(lines, " ")
}

type formatter struct {
	r         *vm.Realm
	text      func(o *vm.Object) (string, bool)
	depth     int
	room      int // bytes left to write
	work      int // things looked at or written
	paid      int // the part of work that has been counted as steps
	firstStep int64
	aborted   bool // the entry is ending, so nobody will read the text

	open    []*vm.Object // the objects being shown, outermost first
	targets []*vm.Object // those that a cycle leads back to, in order of their numbers
	// lastLevel is the level of the object opened last, which tells how deep the
	// end of a list is.
	lastLevel int
}

// pay counts the work so far as steps of the entry, if there is one.
func (f *formatter) pay() {
	steps := (f.work - f.paid) / workPerStep
	f.paid += steps * workPerStep
	if f.r.Entries() > 0 && f.r.Step(steps) != nil {
		f.room, f.aborted = 0, true
	}
}

// exhausted reports whether it is time to stop listing.
func (f *formatter) exhausted() bool {
	f.pay()
	return f.room <= 0 || int64(f.work)+f.r.Steps()-f.firstStep > maxWork
}

// spend counts text, with the line that it may take, against the limit.
func (f *formatter) spend(text string) string {
	f.room -= len(text) + f.indent() + 2
	f.work += len(text)/2 + workPerStep
	return text
}

func (f *formatter) indent() int { return 2 * len(f.open) }

func (f *formatter) value(v vm.Value) string {
	o := v.Object()
	if o == nil {
		return f.spend(f.primitive(v))
	}
	for {
		proxy, ok := o.Payload().(Proxy)
		if !ok {
			break
		}
		if o = proxy.Target(); o == nil {
			return f.spend("<Revoked Proxy>")
		}
		if f.work++; f.exhausted() {
			return f.spend("[Proxy]")
		}
	}
	if slices.Contains(f.open, o) {
		if !slices.Contains(f.targets, o) {
			f.targets = append(f.targets, o)
		}
		return f.spend("[Circular *" + f.number(o) + "]")
	}
	return f.object(o)
}

func (f *formatter) number(o *vm.Object) string { return strconv.Itoa(slices.Index(f.targets, o) + 1) }

func (f *formatter) object(o *vm.Object) string {
	if f.text != nil {
		if text, ok := f.text(o); ok {
			return f.spend(text)
		}
	}
	class := f.classOf(o)
	form := f.formOf(o, class)
	properties, unlisted := f.properties(o, form)
	properties = append(properties, form.extra...)
	if form.count == 0 && len(properties) == 0 && unlisted == 0 {
		if form.base != "" {
			return f.spend(form.base)
		}
		return f.spend(form.opening + form.closing())
	}
	level := len(f.open)
	if level > f.depth {
		return f.spend(class.summary(o))
	}

	f.spend(form.base + form.opening)
	f.open, f.lastLevel = append(f.open, o), level
	var list listing
	if form.items != nil {
		list = form.items()
	}
	list.numeric = list.numeric && len(properties) == 0
	for i, p := range properties {
		if f.exhausted() {
			unlisted += len(properties) - i
			break
		}
		list.entries = append(list.entries, f.property(p))
	}
	list.elide(int64(unlisted))
	f.open = f.open[:level]

	if slices.Contains(f.targets, o) {
		form.base = joinWords("<ref *"+f.number(o)+">", form.base)
	}
	return f.layOut(form, list)
}

func joinWords(a, b string) string {
	if a == "" || b == "" {
		return a + b
	}
	return a + " " + b
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return strconv.FormatInt(n, 10) + " " + noun
}
