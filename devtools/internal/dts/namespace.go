package dts

import (
	"cmp"
	"maps"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/pith/pith/internal/bridge"
)

// This file names Go types, and keeps their declarations.

// view is a namespace, which has one way of looking at the types.
type view string

const (
	writable view = "Go"
	readOnly view = "Go.Readonly"
	input    view = "Go.Input"
	static   view = "Go.Static"
	helpers  view = "Go.Pith"
)

var views = []struct {
	view
	doc string
}{
	{writable, "The host's types, as script reads them."},
	{readOnly, "The host's types, where script cannot change them."},
	{input, "What script may give where the host wants one of its types."},
	{static, "The constructors of the host's classes."},
	{helpers, "What is the same for every host."},
}

func viewOf(isReadOnly bool) view {
	if isReadOnly {
		return readOnly
	}
	return writable
}

// subject is what has one name in every view.
type subject struct {
	// id tells apart all that differs for script.
	id any
	// name is the best name, and pkg what goes in front if that is taken.
	name, pkg string
}

// planID is the same for the plans of one type that differ only in what no member shows.
type planID struct {
	g    reflect.Type
	elem *bridge.Type
}

// subjectOf names t by hint if Go does not name it.
func subjectOf(t *bridge.Type, hint string) subject {
	name := cmp.Or(t.Go.Name(), hint, t.Go.Kind().String())
	if class := t.Class(); class != nil {
		name = class.Name
	}
	return subject{planID{t.Go, t.Elem}, name, path.Base(strings.TrimSuffix(t.Go.PkgPath(), "_test"))}
}

type entry struct {
	view view
	name string
}

// namespaces has the declarations of types.
type namespaces struct {
	names map[any]string
	taken map[string]bool
	// texts has nil for a declaration that is still to be made.
	texts map[entry]func() string
	// pending are made in turn, so that the types nearest to a global get the best names.
	pending []func()
}

func newNamespaces() *namespaces {
	return &namespaces{names: map[any]string{}, taken: map[string]bool{}, texts: map[entry]func() string{}}
}

// standardTypes are those of TypeScript that the declarations use, and so must not hide.
var standardTypes = strings.Fields(`Array ArrayBufferLike ArrayBufferView AsyncIterable AsyncIterableIterator Date Error Function Iterable
	IteratorObject Map Promise PromiseLike ReadonlyArray ReadonlyMap RegExp Set Uint8Array`)

func (n *namespaces) nameOf(s subject) string {
	if name, ok := n.names[s.id]; ok {
		return name
	}
	isFree := func(name string) bool { return !n.taken[name] && !slices.Contains(standardTypes, name) }
	name := typeName(s.name)
	if !isFree(name) && s.pkg != "." && s.pkg != "" {
		name = typeName(s.pkg) + name
	}
	for i, base := 2, name; !isFree(name); i++ {
		name = base + strconv.Itoa(i)
	}
	n.names[s.id], n.taken[name] = name, true
	return name
}

var (
	// qualifier is a package's path before a type's name, and local what follows the name of a function's type.
	qualifier = regexp.MustCompile(`[^\[\],*() ]*\.`)
	local     = regexp.MustCompile(`·\d+`)
)

// typeName makes PageOfUser of Page[example.com/shop.User].
func typeName(goName string) string {
	const longest = 80
	if base, arguments, ok := strings.Cut(goName, "["); ok {
		arguments = qualifier.ReplaceAllString(local.ReplaceAllString(arguments, ""), "")
		goName = base + " Of " + strings.NewReplacer("[]", " List ", "interface {}", "Any", "[", " Of ").Replace(arguments)
	}
	var name strings.Builder
	for word := range strings.FieldsFuncSeq(goName, func(r rune) bool { return !isNamePart(r) }) {
		first, size := utf8.DecodeRuneInString(word)
		if capital := unicode.ToUpper(first); isNamePart(capital) {
			first = capital
		}
		if name.Len() < longest {
			name.WriteString(string(first) + word[size:])
		}
	}
	if !isName(name.String()) {
		return "Type" + name.String()
	}
	return name.String()
}

// declare returns the reference to s in v. The first time, it queues a call of
// build, whose result gives the text once it is known what else is declared.
func (n *namespaces) declare(v view, s subject, build func(name string) func() string) string {
	return n.declareAs(entry{v, n.nameOf(s)}, build)
}

func (n *namespaces) declareAs(e entry, build func(name string) func() string) string {
	if _, ok := n.texts[e]; !ok {
		n.texts[e] = nil
		n.pending = append(n.pending, func() { n.texts[e] = build(e.name) })
	}
	return e.String()
}

func (e entry) String() string { return string(e.view) + "." + e.name }

func fixed(text string) func() string { return func() string { return text } }

// declared returns the references to s in those of the views that have it.
func (n *namespaces) declared(s subject, in ...view) (found union) {
	for _, v := range in {
		e := entry{v, n.names[s.id]}
		if _, ok := n.texts[e]; ok {
			found = append(found, e.String())
		}
	}
	return found
}

// statements makes what is pending, and returns all the namespaces.
func (n *namespaces) statements() (all []string) {
	for i := 0; i < len(n.pending); i++ { // which grows meanwhile
		n.pending[i]()
	}
	entries := slices.SortedFunc(maps.Keys(n.texts), func(a, b entry) int { return cmp.Compare(a.name, b.name) })
	for _, v := range views {
		var members []string
		for _, e := range entries {
			if e.view == v.view {
				members = append(members, n.texts[e]())
			}
		}
		if len(members) > 0 {
			all = append(all, "// "+v.doc+"\ndeclare namespace "+string(v.view)+" "+block(members))
		}
	}
	return all
}

// helper returns the reference to one of helperTypes.
func (n *namespaces) helper(name string, arguments ...union) string {
	reference := n.declareAs(entry{helpers, name}, func(string) func() string { return fixed(helperTypes[name]) })
	if len(arguments) == 0 {
		return reference
	}
	var texts []string
	for _, argument := range arguments {
		texts = append(texts, argument.String())
	}
	return reference + "<" + strings.Join(texts, ", ") + ">"
}

var helperTypes = map[string]string{
	"Slice": `/** A Go slice, to which script can add whatever makes an element. */
interface Slice<T, Input> extends Array<T> {
	push(...items: Array<T | Input>): number;
	unshift(...items: Array<T | Input>): number;
	splice(start: number, deleteCount?: number, ...items: Array<T | Input>): T[];
	fill(value: T | Input, start?: number, end?: number): this;
}`,
	"FixedArray": `/** A Go array, whose length cannot change. */
interface FixedArray<T> extends Array<T> {
	readonly length: number;
	push(this: never, ...items: T[]): number;
	pop(this: never): T | undefined;
	shift(this: never): T | undefined;
	unshift(this: never, ...items: T[]): number;
	splice(this: never, start: number, deleteCount?: number, ...items: T[]): T[];
}`,
	"KeyedMap": `/** A Go map whose keys are not names. */
interface KeyedMap<K, V, KeyInput, Input> extends Map<K, V> {
	get(key: K | KeyInput): V | undefined;
	has(key: K | KeyInput): boolean;
	set(key: K | KeyInput, value: V | Input): this;
	delete(key: K | KeyInput): boolean;
}`,
	"ReadonlyKeyedMap": `/** A Go map whose keys are not names. */
interface ReadonlyKeyedMap<K, V, KeyInput> extends ReadonlyMap<K, V> {
	get(key: K | KeyInput): V | undefined;
	has(key: K | KeyInput): boolean;
}`,
	"Sequence": `/** A Go sequence. No iterable of script's can stand for one. */
interface Sequence<T> extends Iterable<T> {
	readonly length?: undefined;
	readonly [Symbol.toStringTag]?: undefined;
}`,
	"Items": `/** An array, or any other iterable but a string. */
interface Items<T> extends Iterable<T> {
	readonly charAt?: undefined;
}`,
	"Time": `/** A Date, RFC 3339 text, a Temporal.Instant or a Temporal.ZonedDateTime. */
type Time = Date | string | { readonly epochNanoseconds: bigint };`,
	"Duration": `/** Milliseconds, text such as "1h30m", or a Temporal.Duration. */
type Duration = number | string | { readonly [Symbol.toStringTag]: "Temporal.Duration" };`,
	"Bytes": `/** A buffer, a view of one, text or numbers. */
type Bytes = ArrayBufferLike | ArrayBufferView | string | Iterable<number>;`,
}
