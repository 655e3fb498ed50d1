package node

import (
	"cmp"
	"path"
	"strings"

	"github.com/pith/pith/internal/host/loader"
	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// tsconfig is what a tsconfig.json, with those that it extends, says of where modules are.
type tsconfig struct {
	// baseURL is empty if there is none, and paths are then relative to pathsFolder.
	baseURL, pathsFolder string
	paths                vm.Value
	// folder is that of the file that extends the others.
	folder string
}

// join is path.Join for a path of the configuration, which may start with ${configDir}.
func (config *tsconfig) join(folder, name string) string {
	if rest, ok := strings.CutPrefix(name, "${configDir}"); ok {
		folder, name = config.folder, rest
	}
	return path.Join(folder, name)
}

const maxExtends = 16

// tsconfigOf returns the nearest one to a folder, or nil.
func (c *call) tsconfigOf(folder string) *tsconfig {
	s := states.Of(c.r)
	config, known := s.tsconfigs.Get(folder)
	if c.step(1); known {
		return config
	}
	if file := path.Join(folder, "tsconfig.json"); c.isFile(file) {
		config = &tsconfig{folder: folder}
		c.readTsconfig(config, file, new(int))
	} else if folder != "." {
		config = c.tsconfigOf(path.Dir(folder))
	}
	c.r.RecordAlloc(entrySize + len(folder))
	s.tsconfigs.Set(folder, config)
	return config
}

func (c *call) readTsconfig(config *tsconfig, file string, count *int) {
	invalid := func(reason string) {
		c.throw(&vm.ErrorPrototype, "ERR_INVALID_TSCONFIG", nil, "Invalid %s: %s", absolute(file), reason)
	}
	if *count++; *count > maxExtends {
		invalid(`"extends" leads to too many files, or in a circle`)
	}
	text, err := textfile.Decode(file, c.readModule(file))
	var fields vm.Value
	if text = c.withoutComments(text); err == nil && strings.TrimSpace(text) != "" {
		fields, err = jsoncodec.Parse(c.r, c.r.NewString(text), vm.Undefined)
	}
	if check(c.r.Aborted()); err != nil {
		invalid(err.Error())
	}
	c.r.AddRoot(fields)
	folder := path.Dir(file)
	for _, name := range c.namesIn(c.field(fields, "extends")) {
		// A shared configuration is a development dependency, and so is often not installed.
		if parent := c.findTsconfig(folder, name); parent != "" {
			c.readTsconfig(config, parent, count)
		}
	}
	options := c.field(fields, "compilerOptions")
	for _, base := range c.namesIn(c.field(options, "baseUrl")) {
		config.baseURL = config.join(folder, base)
	}
	if paths := c.field(options, "paths"); paths.IsObject() {
		config.paths, config.pathsFolder = paths, folder
	}
}

// namesIn returns a string of parsed JSON, or those of an array.
func (c *call) namesIn(v vm.Value) (names []string) {
	if v.IsString() && v.Str().Len() <= maxName {
		return []string{strings.ReplaceAll(v.Str().String(), `\`, "/")}
	}
	if v.IsObject() && v.Object().IsRealArray() {
		for _, k := range must(c.r.EnumerableKeys(v.Object())) {
			if c.step(8); must(c.r.Get(v.Object(), k)).IsString() {
				names = append(names, c.namesIn(must(c.r.Get(v.Object(), k)))...)
			}
		}
	}
	return names
}

func (c *call) findTsconfig(folder, name string) string {
	folders := []string{folder}
	if loader.IsBare(name) {
		folders = moduleFolders(folder)
	}
	for _, folder := range folders {
		for _, ending := range []string{"", ".json", "/tsconfig.json"} {
			if file := path.Join(folder, name+ending); c.isFile(file) {
				if resolved, err := c.realName(file); err == nil {
					return resolved
				}
			}
		}
	}
	return ""
}

// withoutComments blanks what tsconfig.json allows beyond JSON, comments and trailing commas, and so keeps positions.
func (c *call) withoutComments(source string) string {
	c.reserve(2 * int64(len(source)))
	text, comma := []byte(source), -1
	blank := func(start int, ending string) (last int) {
		end := len(text)
		if n := strings.Index(source[start+2:], ending); n >= 0 {
			end = start + 2 + n + len(ending)
		}
		for i := start; i < end; i++ {
			if text[i] != '\n' {
				text[i] = ' '
			}
		}
		c.step((end - start) / vm.BytesPerStep)
		return end - 1
	}
	for i, inString := 0, false; i < len(text); i++ {
		switch c.step(1); {
		case inString && text[i] == '\\':
			i++
		case text[i] == '"':
			inString, comma = !inString, -1
		case inString || text[i] <= ' ':
		case strings.HasPrefix(source[i:], "//"):
			i = blank(i, "\n")
		case strings.HasPrefix(source[i:], "/*"):
			i = blank(i, "*/")
		case text[i] == ',':
			comma = i
		case comma >= 0 && (text[i] == '}' || text[i] == ']'):
			text[comma], comma = ' ', -1
		default:
			comma = -1
		}
	}
	return string(text)
}

// resolveAlias returns the file that "paths" or "baseUrl" gives a bare specifier in a project's own TypeScript, or "".
func (q request) resolveAlias() string {
	if _, isBuiltin := builtinName(q.specifier); isBuiltin || !isTypeScript(q.importer) || isInPackage(q.importer) {
		return ""
	}
	config := q.tsconfigOf(q.folder())
	if config == nil {
		return ""
	}
	targets, star := q.matchPaths(config.paths)
	for _, target := range q.namesIn(targets) {
		target = strings.Replace(target, "*", star, 1)
		if found := q.asPath(config.join(cmp.Or(config.baseURL, config.pathsFolder), target), target); found != "" {
			return found
		}
	}
	if config.baseURL == "" {
		return ""
	}
	return q.asPath(path.Join(config.baseURL, q.specifier), q.specifier)
}

// matchPaths returns the targets of the key that is the specifier, or else has the most before its star.
func (q request) matchPaths(paths vm.Value) (targets vm.Value, star string) {
	if targets = q.field(paths, q.specifier); !paths.IsObject() || !targets.IsUndefined() {
		return targets, ""
	}
	longest := -1
	for _, k := range must(q.r.EnumerableKeys(paths.Object())) {
		key := k.String()
		q.step(4 + len(key)/vm.BytesPerStep)
		before, after, hasStar := strings.Cut(key, "*")
		if rest, ok := strings.CutPrefix(q.specifier, before); hasStar && ok && len(before) > longest && strings.HasSuffix(rest, after) {
			targets, star, longest = q.field(paths, key), strings.TrimSuffix(rest, after), len(before)
		}
	}
	return targets, star
}
