package layout_test

import (
	"go/ast"
	"iter"
	"path"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/pith/pith/internal/vm"
)

// vmFiles yields the vm's files by their names.
func vmFiles() iter.Seq2[string, *ast.File] {
	return func(yield func(string, *ast.File) bool) {
		for name, file := range sources() {
			if path.Dir(name) == "internal/vm" && path.Base(name) != "doc.go" && !yield(path.Base(name), file) {
				return
			}
		}
	}
}

func topicOf(file string) string {
	topic, _, _ := strings.Cut(strings.TrimSuffix(file, ".go"), "_")
	return topic
}

func TestTheTourCoversTheVM(t *testing.T) {
	tour := sources()["internal/vm/doc.go"].Doc.Text()
	for name := range vmFiles() {
		assert.True(t, strings.Contains(tour, "\n# "+topicOf(name)+"\n"), "%s is of no topic", name)
	}
	for _, name := range regexp.MustCompile(`\w+\.go`).FindAllString(tour, -1) {
		assert.NotNil(t, sources()["internal/vm/"+name], name)
	}
}

// owners returns the topics that may assign to each field of a Realm, and to those
// of the parts that it embeds.
func owners(t *testing.T) map[string][]string {
	realm, owners := reflect.TypeFor[vm.Realm](), map[string][]string{}
	for _, field := range reflect.VisibleFields(realm) {
		owners[field.Name] = strings.Fields(realm.Field(field.Index[0]).Tag.Get("owner"))
		require.NotEmpty(t, owners[field.Name], "Realm.%s has no owner", field.Name)
	}
	return owners
}

// realmField returns the f of a target such as r.f.x[i], or "".
func realmField(target ast.Expr) string {
	switch n := target.(type) {
	case *ast.IndexExpr:
		return realmField(n.X)
	case *ast.SelectorExpr:
		if id, ok := n.X.(*ast.Ident); ok && id.Name == "r" {
			return n.Sel.Name
		}
		return realmField(n.X)
	}
	return ""
}

func TestOnlyItsOwnersChangeAFieldOfTheRealm(t *testing.T) {
	owners, seen := owners(t), 0
	for name, file := range vmFiles() {
		for node := range ast.Preorder(file) {
			var targets []ast.Expr
			switch n := node.(type) {
			case *ast.AssignStmt:
				targets = n.Lhs
			case *ast.IncDecStmt:
				targets = []ast.Expr{n.X}
			}
			for _, target := range targets {
				if field := realmField(target); owners[field] != nil && topicOf(name) != "realm" {
					seen++
					assert.True(t, slices.Contains(owners[field], topicOf(name)), "%s assigns to %s, which is for %v", name, field, owners[field])
				}
			}
		}
	}
	assert.Positive(t, seen)
}

// Elsewhere a file shares an object or tests a lock, and need not know the mode.
func TestFewFilesAskWhetherARealmIsIsolated(t *testing.T) {
	allowed := map[string]string{
		"internal/vm/realm.go":              "makes the realm",
		"internal/vm/isolation.go":          "owns the mode",
		"internal/vm/isolation_hooks.go":    "owns the mode",
		"internal/vm/value_intern.go":       "names outlive the host's data",
		"internal/vm/async_origin.go":       "the one entry needs no origin",
		"internal/vm/errors_abort.go":       "a rule has no AbortStack",
		"builtins/atomics_wait.go":          "a rule cannot wait",
		"internal/bridge/callback_async.go": "a rule cannot wait",
		"internal/bridge/bridge.go":         "makes the arena, which stands for the mode in the bridge",
		"internal/bridge/load.go":           "a string may cross before there is a bridge",
	}
	for name, file := range sources() {
		for node := range ast.Preorder(file) {
			if n, ok := node.(*ast.SelectorExpr); ok && n.Sel.Name == "Isolated" {
				assert.Contains(t, allowed, name, "see internal/vm/isolation.go")
			}
		}
	}
}

// A heap can be copied only if all of its state is in payloads.
func TestBuiltInsCaptureNoStateInFunctions(t *testing.T) {
	for name, file := range sources() {
		if !strings.HasPrefix(name, "builtins/") || name == "builtins/function.go" { // whose %ThrowTypeError% has no state
			continue
		}
		for node := range ast.Preorder(file) {
			if n, ok := node.(*ast.SelectorExpr); ok {
				assert.NotContains(t, []string{"NewFunction", "OnSettled"}, n.Sel.Name, "%s needs a vm.Callable or a vm.Reaction", name)
			}
		}
	}
}
