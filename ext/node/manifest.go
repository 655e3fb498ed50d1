package node

import (
	"path"

	"github.com/pith/pith/internal/host/textfile"
	"github.com/pith/pith/internal/vm"
	"github.com/pith/pith/internal/vm/jsoncodec"
)

// manifest is a folder's package.json. Script never holds its fields, which are parsed
// as script's JSON is, for the limits and for the order of their keys.
type manifest struct {
	folder           string
	name, main, kind string
	exports, imports vm.Value
	// fault says what is wrong with the file, if anything.
	fault string
}

// manifestOf returns nil if folder has no package.json.
func (c *call) manifestOf(folder string) *manifest {
	s := states.Of(c.r)
	m, known := s.manifests.Get(folder)
	if !known {
		if file := path.Join(folder, "package.json"); c.isFile(file) {
			m = c.readManifest(folder, file)
		}
		c.r.RecordAlloc(entrySize + len(folder))
		s.manifests.Set(folder, m)
	}
	c.step(1)
	return m
}

func (c *call) readManifest(folder, file string) *manifest {
	m := &manifest{folder: folder}
	text, err := textfile.DecodeJSON(file, c.readModule(file))
	var fields vm.Value
	if err == nil {
		fields, err = jsoncodec.Parse(c.r, c.r.NewString(text), vm.Undefined)
	}
	if check(c.r.Aborted()); err != nil {
		m.fault = err.Error()
		return m
	}
	textOf := func(name string) string {
		if v := c.field(fields, name); v.IsString() {
			return v.Str().String()
		}
		return ""
	}
	m.name, m.main, m.kind = textOf("name"), textOf("main"), textOf("type")
	m.exports, m.imports = c.field(fields, "exports"), c.field(fields, "imports")
	return m
}

// field returns an own property of parsed JSON.
func (c *call) field(v vm.Value, name string) vm.Value {
	if !v.IsObject() {
		return vm.Undefined
	}
	d, _, err := v.Object().GetOwnProperty(c.r, c.r.TextKey(name))
	check(err)
	return d.Value
}

// sound returns m, which may be nil, or throws its fault.
func (c *call) sound(m *manifest) *manifest {
	if m != nil && m.fault != "" {
		c.badManifest(m, m.fault)
	}
	return m
}

func (c *call) badManifest(m *manifest, reason string) {
	c.throw(&vm.ErrorPrototype, "ERR_INVALID_PACKAGE_CONFIG", nil, "Invalid package config %s: %s", m.file(), reason)
}

func (m *manifest) file() string { return absolute(path.Join(m.folder, "package.json")) }

// scopeOf returns the manifest of the package that a folder is part of, or nil.
func (c *call) scopeOf(folder string) *manifest {
	for ; path.Base(folder) != "node_modules"; folder = path.Dir(folder) {
		if m := c.manifestOf(folder); m != nil || folder == "." {
			return m
		}
	}
	return nil
}
