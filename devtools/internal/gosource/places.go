package gosource

import (
	"cmp"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"runtime/debug"
	"strings"
)

// places finds the folders of packages. A function's file says where its own package
// is, unless the build has trimmed paths; the modules say where any other is.
type places struct {
	packages map[string]string
	// modules has the folder of each module that is not in the cache.
	modules map[string]string
	build   *debug.BuildInfo
	goRoot  string
}

func newPlaces() *places {
	p := &places{packages: map[string]string{}, modules: map[string]string{}, build: buildInfo(), goRoot: goRoot()}
	if dir, err := os.Getwd(); err == nil {
		p.learnModule(dir)
	}
	return p
}

func buildInfo() *debug.BuildInfo {
	info, _ := debug.ReadBuildInfo()
	return cmp.Or(info, new(debug.BuildInfo))
}

// goRoot goes by the go command where the build has trimmed paths.
func goRoot() string {
	if build.Default.GOROOT != "" {
		return build.Default.GOROOT
	}
	command, _ := exec.LookPath("go")
	command, _ = filepath.EvalSymlinks(command)
	return filepath.Dir(filepath.Dir(command))
}

func buildTags() []string {
	for _, setting := range buildInfo().Settings {
		if setting.Key == "-tags" {
			return strings.Split(setting.Value, ",")
		}
	}
	return nil
}

// learn notes that file, which need not exist, belongs to a package.
func (p *places) learn(pkgPath, file string) {
	// A closure that is inlined into another package has that one's name, and its own file.
	if p.find(pkgPath) == "" && (filepath.IsAbs(file) || strings.HasPrefix(file, "./")) && exists(file) {
		p.packages[pkgPath] = filepath.Dir(file)
		p.learnModule(filepath.Dir(file))
	}
}

var moduleLine = regexp.MustCompile(`(?m)^\s*module\s+"?([^\s"]+)`)

// learnModule notes the module that dir lies in.
func (p *places) learnModule(dir string) {
	for ; ; dir = filepath.Dir(dir) {
		if text, err := os.ReadFile(filepath.Join(dir, "go.mod")); err == nil {
			if m := moduleLine.FindSubmatch(text); m != nil && p.modules[string(m[1])] == "" {
				p.modules[string(m[1])] = dir
			}
			return
		}
		if dir == filepath.Dir(dir) {
			return
		}
	}
}

// find returns the folder of a package, or "".
func (p *places) find(pkgPath string) string {
	if dir := p.packages[pkgPath]; dir != "" {
		return dir
	}
	if pkgPath == "main" {
		pkgPath = strings.TrimSuffix(p.build.Path, ".test")
	}
	pkgPath = strings.TrimSuffix(pkgPath, "_test")
	for module := pkgPath; module != ""; module = module[:max(strings.LastIndex(module, "/"), 0)] {
		for _, root := range p.rootsOf(module) {
			if dir := filepath.Join(root, pkgPath[len(module):]); exists(dir) {
				return dir
			}
		}
	}
	if dir := filepath.Join(p.goRoot, "src", pkgPath); pkgPath != "" && filepath.IsAbs(dir) && exists(dir) {
		return dir
	}
	return ""
}

// rootsOf returns where a module may be, the likeliest first.
func (p *places) rootsOf(module string) (roots []string) {
	if dir := p.modules[module]; dir != "" {
		return []string{dir}
	}
	main := p.modules[p.build.Main.Path]
	for _, dep := range p.build.Deps {
		if dep.Path != module {
			continue
		}
		if main != "" {
			roots = append(roots, filepath.Join(main, "vendor", module))
		}
		switch used := cmp.Or(dep.Replace, dep); {
		case filepath.IsAbs(used.Path):
			roots = append(roots, used.Path)
		case !build.IsLocalImport(used.Path):
			roots = append(roots, filepath.Join(moduleCache(), cacheName(used.Path+"@"+used.Version)))
		case main != "":
			roots = append(roots, filepath.Join(main, used.Path))
		}
	}
	return roots
}

func moduleCache() string {
	first, _, _ := strings.Cut(build.Default.GOPATH, string(filepath.ListSeparator))
	return cmp.Or(os.Getenv("GOMODCACHE"), filepath.Join(first, "pkg", "mod"))
}

var capital = regexp.MustCompile(`[A-Z]`)

// cacheName spells a module as the cache does, for file systems that ignore case.
func cacheName(module string) string {
	return capital.ReplaceAllStringFunc(module, func(letter string) string { return "!" + strings.ToLower(letter) })
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}
