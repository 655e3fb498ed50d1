package debugger

import (
	"cmp"
	"errors"
	"net/url"
	"path"
	"regexp"
	"strings"

	"github.com/google/go-dap"

	"github.com/pith/pith/internal/host/srcmap"
	"github.com/pith/pith/internal/vm"
)

// This file leads between the names of sources, which start from the root of the modules, and the
// client's paths. The client may be on another machine, of any system.

// text is a source that the client gets from the debugger, since it has no file of it.
type text struct{ name, content string }

var windowsPath = regexp.MustCompile(`^/?[a-zA-Z]:[/\\]`)

// cleanPath returns a path or a file URL in the one form in which they are compared.
func cleanPath(p string) string {
	if strings.HasPrefix(p, "file://") {
		if u, err := url.Parse(p); err == nil {
			p = u.Path
		}
	}
	if windowsPath.MatchString(p) {
		p = strings.TrimPrefix(p, "/")
		p = strings.ToLower(p[:1]) + strings.ReplaceAll(p[1:], `\`, "/")
	}
	if p == "" {
		return ""
	}
	return path.Clean(p)
}

func isAbsolute(p string) bool { return path.IsAbs(p) || windowsPath.MatchString(p) }

// matches reports whether the client's clean path stands for the source called name.
func (c *settings) matches(clientPath, name string) bool {
	switch name = cleanPath(name); {
	case name == "":
		return false
	case name == clientPath:
		return true
	case c.root != "":
		return path.Join(c.root, name) == clientPath
	}
	for strings.HasPrefix(name, "../") {
		name = name[len("../"):]
	}
	return strings.HasSuffix(clientPath, "/"+strings.TrimPrefix(name, "/"))
}

// pathOf returns the client's path for a source, or "" if there is no telling.
func (s *Session) pathOf(c *settings, name string) string {
	for _, f := range c.files {
		if f.path != "" && c.matches(f.path, name) {
			return f.source.Path
		}
	}
	p, root := cleanPath(name), c.root
	if root == "" {
		root = s.guessRoot(c)
	}
	switch {
	case isAbsolute(p) && (strings.HasPrefix(p, root+"/") || strings.HasPrefix(name, "file://") || root == ""):
	case root == "" || path.Ext(p) == "" || strings.ContainsAny(p, ":<"):
		return ""
	default:
		p = path.Join(root, p)
	}
	if windowsPath.MatchString(p) {
		p = strings.ReplaceAll(p, "/", `\`)
	}
	if s.launcher != nil && !s.launcher.HasFile(p) {
		return ""
	}
	return p
}

// guessRoot returns the root that a breakpoint's path implies, or "".
func (s *Session) guessRoot(c *settings) (root string) {
	for _, source := range s.d.sources() {
		for _, f := range c.files {
			// The shortest root is that of the longest name, which is the least likely to fit by chance.
			if dir, ok := strings.CutSuffix(f.path, "/"+strings.TrimPrefix(cleanPath(source.Name), "/")); ok && (root == "" || len(dir) < len(root)) {
				root = dir
			}
		}
	}
	return root
}

// locate returns where a call is: in the author's file, if the client can show that.
func (s *Session) locate(call vm.Call, offset int) (source *dap.Source, line, column int) {
	c, isLibrary := s.settings.Load(), call.Function.Source.Debug == nil
	loaded, at, _ := srcmap.Find(call.Function.Source, offset)
	source = new(dap.Source)
	if isLibrary {
		source.PresentationHint = "deemphasize"
	} else {
		source.Path = s.pathOf(c, at.File)
	}
	if source.Path == "" && at.Text == "" {
		if at = loaded; !isLibrary {
			source.Path = s.pathOf(c, at.File)
		}
	}
	if source.Name = path.Base(cmp.Or(at.File, "<anonymous>")); source.Path == "" {
		source.SourceReference = s.reference(text{at.File, at.Text})
	}
	line, column = c.numbers(at)
	return source, line, column
}

// numbers returns a place as the client counts.
func (c *settings) numbers(p srcmap.Place) (line, column int) {
	return int(p.Line) + c.firstLine, int(p.Column) + c.firstColumn
}

func (s *Session) reference(t text) int {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.references[t] == 0 {
		s.texts = append(s.texts, t)
		s.references[t] = len(s.texts)
	}
	return s.references[t]
}

func (s *Session) text(reference int) (text, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if reference < 1 || reference > len(s.texts) {
		return text{}, errors.New("there is no such source")
	}
	return s.texts[reference-1], nil
}

func (s *Session) source(q *request, a dap.SourceArguments) error {
	if a.Source != nil {
		a.SourceReference = cmp.Or(a.Source.SourceReference, a.SourceReference)
	}
	t, err := s.text(a.SourceReference)
	if err == nil {
		s.wire.reply(q, dap.SourceResponseBody{Content: t.content, MimeType: "text/javascript"}, nil)
	}
	return err
}
