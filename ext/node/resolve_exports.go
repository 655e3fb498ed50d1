package node

import (
	"io/fs"
	"path"
	"strings"

	"github.com/pith/pith/internal/vm"
)

// This file follows the "exports" and "imports" of a package.json.

// maxTargetDepth bounds the nesting of conditions and lists.
const maxTargetDepth = 64

func (q request) resolveExports(m *manifest, subpath string) string {
	target, star := m.exports, ""
	if q.hasSubpaths(m) {
		target, star = q.match(m.exports, subpath)
	} else if subpath != "." {
		target = vm.Undefined
	}
	text, _ := q.choose(m, target, star, false, 0)
	switch {
	case text == "" && subpath == ".":
		q.throw(&vm.ErrorPrototype, "ERR_PACKAGE_PATH_NOT_EXPORTED", fs.ErrNotExist, `No "exports" main defined in %s`, m.file())
	case text == "":
		q.throw(&vm.ErrorPrototype, "ERR_PACKAGE_PATH_NOT_EXPORTED", fs.ErrNotExist,
			`Package subpath '%.200s' is not defined by "exports" in %s`, subpath, m.file())
	}
	return q.targetFile(m, text)
}

func (q request) resolveImports() (name string, isBuiltin bool) {
	m, text, where := q.sound(q.scopeOf(q.folder())), "", "any package.json"
	if m != nil {
		target, star := q.match(m.imports, q.specifier)
		text, _ = q.choose(m, target, star, true, 0)
		where = m.file()
	}
	switch {
	case text == "":
		q.throw(&vm.TypeErrorPrototype, "ERR_PACKAGE_IMPORT_NOT_DEFINED", fs.ErrNotExist,
			`Package import specifier %.200q is not defined by "imports" in %s`, q.specifier, where)
	case !strings.HasPrefix(text, "./"):
		return q.resolveBare(m.folder, text)
	}
	return q.targetFile(m, text), false
}

func (q request) targetFile(m *manifest, target string) string {
	name := path.Join(m.folder, target)
	found := q.asExactFile(name)
	if found == "" {
		q.notFound(fs.ErrNotExist, "there is no file %s, to which %s leads", name, m.file())
	}
	return found
}

// keysOf returns the keys of a JSON object or array.
func (q request) keysOf(v vm.Value) (keys []string) {
	if v.IsObject() {
		for _, k := range must(q.r.EnumerableKeys(v.Object())) {
			key := k.String()
			q.step(1 + len(key)/vm.BytesPerStep)
			keys = append(keys, key)
		}
	}
	return keys
}

// hasSubpaths reports whether the keys of m's exports are paths, and not conditions.
func (q request) hasSubpaths(m *manifest) bool {
	keys, paths := q.keysOf(m.exports), 0
	for _, key := range keys {
		if strings.HasPrefix(key, ".") {
			paths++
		}
	}
	if paths > 0 && paths < len(keys) {
		q.badManifest(m, `some keys of "exports" start with "." and some do not`)
	}
	return paths > 0
}

// match returns the entry of a table for name, and what the * of its key stands for.
func (q request) match(table vm.Value, name string) (target vm.Value, star string) {
	if target = q.field(table, name); !target.IsUndefined() && !strings.Contains(name, "*") {
		return target, ""
	}
	best, bestPrefix := "", -1
	for _, key := range q.keysOf(table) {
		prefix, suffix, isPattern := strings.Cut(key, "*")
		fits := isPattern && !strings.Contains(suffix, "*") && len(name) >= len(key) &&
			strings.HasPrefix(name, prefix) && strings.HasSuffix(name, suffix)
		if fits && (len(prefix) > bestPrefix || len(prefix) == bestPrefix && len(key) > len(best)) {
			best, bestPrefix, star = key, len(prefix), name[len(prefix):len(name)-len(suffix)]
		}
	}
	if best == "" {
		return vm.Undefined, ""
	}
	if hasBadSegment(star) {
		q.throw(&vm.TypeErrorPrototype, "ERR_INVALID_MODULE_SPECIFIER", fs.ErrInvalid, "Invalid module %.200q: it leads out of the pattern %.200q", q.specifier, best)
	}
	return q.field(table, best), star
}

// choose returns the first target whose conditions hold. decided with no text means null.
func (q request) choose(m *manifest, target vm.Value, star string, mayBePackage bool, depth int) (text string, decided bool) {
	switch {
	case depth > maxTargetDepth:
		q.badManifest(m, "its conditions are nested too deeply")
	case target.IsNullish():
		return "", !target.IsUndefined()
	case !target.IsObject():
		if !isValidTarget(target, mayBePackage) {
			q.throw(&vm.ErrorPrototype, "ERR_INVALID_PACKAGE_TARGET", fs.ErrInvalid,
				`Invalid target %s in %s: it must start with "./" and stay in the package`, vm.Describe(target), m.file())
		}
		if text = target.Str().String(); star == "" {
			return text, true
		}
		q.reserve(int64(strings.Count(text, "*")) * int64(len(star)))
		return strings.ReplaceAll(text, "*", star), true
	}
	isList := target.Object().IsRealArray()
	for _, key := range q.keysOf(target) {
		next := q.field(target, key)
		if isList && !next.IsObject() && !isValidTarget(next, mayBePackage) || !isList && !q.holds(key) {
			continue
		}
		if text, decided = q.choose(m, next, star, mayBePackage, depth+1); text != "" || decided && !isList {
			return text, true
		}
	}
	return "", false
}

func (q request) holds(condition string) bool {
	switch condition {
	case "default", "node", "module-sync":
		return true
	case "require":
		return q.isRequire
	case "import":
		return !q.isRequire
	}
	return false
}

func isValidTarget(target vm.Value, mayBePackage bool) bool {
	if !target.IsString() || target.Str().Len() > maxName {
		return false
	}
	text := target.Str().String()
	if rest, ok := strings.CutPrefix(text, "./"); ok {
		return !hasBadSegment(rest)
	}
	return mayBePackage && text != "" && text[0] != '.' && text[0] != '/'
}

func hasBadSegment(name string) bool {
	for segment := range strings.FieldsFuncSeq(name, func(c rune) bool { return c == '/' || c == '\\' }) {
		if segment == "." || segment == ".." || strings.EqualFold(segment, "node_modules") {
			return true
		}
	}
	return false
}
