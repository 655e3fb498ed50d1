package dts

import (
	"maps"
	"slices"
	"strings"

	"github.com/pith/pith/builtins"
	"github.com/pith/pith/internal/bridge"
	"github.com/pith/pith/internal/lib/strlit"
	"github.com/pith/pith/internal/vm"
)

// This file declares the globals, and what libraries add to the standard objects.

func (w *writer) libraryGlobals() map[string]*bridge.Item {
	items := map[string]*bridge.Item{}
	for _, lib := range w.libraries {
		maps.Copy(items, lib.Globals)
	}
	return items
}

func (w *writer) globals(p *platform) (statements []string) {
	r, items := w.host.Realm, w.libraryGlobals()
	keys, err := r.Global().OwnKeys(r)
	w.note(err)
	slices.SortFunc(keys, func(a, b vm.Key) int { return strings.Compare(a.String(), b.String()) })
	for _, k := range keys {
		name := k.String()
		if _, isStandard := builtins.Libraries().Member(&vm.GlobalObject, name); isStandard || name == "Intl" || k.IsSymbol() {
			continue
		}
		d, _, err := r.Global().GetOwnProperty(r, k)
		w.note(err)
		_, ofLibrary := r.Libraries.Member(&vm.GlobalObject, name)
		_, fromGo := w.bridge.Crossed(d.Value)
		// A library's is made when it is first read, and the host may have replaced it.
		isIntact := ofLibrary && !d.Is(vm.Enumerable) && (d.IsAccessor() || d.Value.IsObject() && !fromGo)
		switch item := items[name]; {
		case d.Is(vm.Writable|vm.Enumerable) && !d.Is(vm.Configurable): // script has declared it
		case p.declares(name), isIntact && item == nil:
		case isIntact || ofLibrary && item != nil && item.IsLazy && !d.Is(vm.Enumerable):
			statements = append(statements, global(name, w.item(name, item), true))
		default:
			p.replaced[name] = true
			statements = append(statements, global(name, w.property(name, d), d.Is(vm.Writable) || d.Set != nil))
		}
	}
	return statements
}

func global(name string, b binding, isWritable bool) string {
	switch {
	case !isVariable(name):
		return "// A declaration cannot name globalThis[" + strlit.Quote(name) + "]."
	case b.instance != "" && isTypeName(name):
		return b.statement("declare ", name, isWritable) + "\ntype " + name + " = " + b.instance + ";"
	}
	return b.statement("declare ", name, isWritable)
}

// statement declares b as a function or a variable.
func (b binding) statement(prefix, name string, isWritable bool) string {
	switch {
	case b.function != nil:
		return documented(b.doc, prefix+"function "+name+b.function.member())
	case isWritable:
		return documented(b.doc, prefix+"var "+name+": "+b.value.String()+";")
	}
	return documented(b.doc, prefix+"const "+name+": "+b.value.String()+";")
}

// typeWords are TypeScript's own types which are no variable, and which a class might be called.
var typeWords = strings.Fields(`any as bigint boolean never number object string symbol unknown
	ArrayLike AsyncDisposable AsyncGenerator AsyncIterator Awaited Capitalize ClassDecorator Console DecoratorContext Disposable
	ErrorOptions Exclude Extract Generator GeneratorFunction IArguments ImportAttributes ImportMeta InstanceType IterableIterator
	IteratorResult Lowercase NoInfer NonNullable Omit Parameters Partial Pick PropertyDescriptor PropertyKey ProxyHandler Readonly
	ReadonlySet Record Required ReturnType ThisType Uncapitalize Uppercase WeakKey`)

// isTypeName reports whether a constructor's name is free to name its instances too.
func isTypeName(name string) bool {
	return !slices.Contains(typeWords, name) && !slices.Contains(standardTypes, name)
}

// typeParameters has those which a declaration that adds to a standard interface must repeat.
var typeParameters = map[string]string{
	"Array": "<T>", "Set": "<T>", "Promise": "<T>", "Map": "<K, V>", "WeakMap": "<K extends WeakKey, V>",
	"WeakSet": "<T extends WeakKey>", "WeakRef": "<T extends WeakKey>", "FinalizationRegistry": "<T>",
}

func (w *writer) additions() (statements []string) {
	all := map[string]map[string]*bridge.Item{}
	for _, lib := range w.libraries {
		for path, items := range lib.Additions {
			if all[path] == nil {
				all[path] = map[string]*bridge.Item{}
			}
			maps.Copy(all[path], items)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(all)) {
		statements = append(statements, w.addition(path, all[path])...)
	}
	return statements
}

func (w *writer) addition(path string, items map[string]*bridge.Item) (statements []string) {
	owner, ofInstances := strings.CutSuffix(path, ".prototype")
	var targets []string
	switch {
	case path == "Reflect" || path == "Temporal":
		var members []string
		for _, name := range slices.Sorted(maps.Keys(items)) {
			if isVariable(name) {
				members = append(members, w.item(name, items[name]).statement("", name, false))
			}
		}
		return []string{"declare namespace " + path + " " + block(members)}
	case strings.Contains(owner, "."):
		return []string{"// What a library adds to " + strlit.Quote(path) + " is not declared."}
	case ofInstances && owner == "Iterator":
		targets = []string{"IteratorObject<T, TReturn, TNext>"}
	case ofInstances && (owner == "Array" || owner == "Map" || owner == "Set"):
		targets = []string{owner + typeParameters[owner], "Readonly" + owner + typeParameters[owner]}
	case ofInstances || path == "Math" || path == "JSON" || path == "Atomics":
		targets = []string{owner + typeParameters[owner]}
	default:
		targets = []string{owner + "Constructor"}
	}
	for _, target := range targets {
		statements = append(statements, "interface "+target+" "+block(w.itemMembers(items)))
	}
	return statements
}
