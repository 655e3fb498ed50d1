package schema

import (
	"encoding/json"
	"fmt"
	"maps"
	"net/url"
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// place is a JSON Pointer, as a list so that deep places share their beginning. The
// root is nil.
type place struct {
	parent *place
	key    string
}

func (p *place) child(key string) *place { return &place{p, key} }

func (p *place) String() string {
	var keys []string
	for escape := strings.NewReplacer("~", "~0", "/", "~1"); p != nil; p = p.parent {
		keys = append(keys, escape.Replace(p.key))
	}
	keys = append(keys, "#")
	slices.Reverse(keys)
	return strings.Join(keys, "/")
}

func (p *place) failf(format string, args ...any) {
	panic(&Error{p.String(), fmt.Sprintf(format, args...)})
}

// node is one schema of the document.
type node struct {
	id       int32
	at       *place
	base     *url.URL
	keywords map[string]any // nil for a boolean schema
	// targets has, for each keyword that refers, what it may refer to.
	targets [][]*node
}

// The boolean schemas are the first nodes.
const (
	falseID = iota
	trueID
)

// document finds the nodes, checks their keywords and resolves their references.
type document struct {
	nodes []*node
	// byMap finds a node by the address of its keywords.
	byMap map[uintptr]*node
	// named has the nodes with an $id or an anchor, by their URI.
	named map[string]*node
	// dynamic has the nodes of each $dynamicAnchor; "" stands for $recursiveAnchor.
	dynamic map[string][]*node
	// refHidesSiblings is so in draft-07 and before.
	refHidesSiblings bool
}

func newDocument() document {
	return document{
		nodes: []*node{{id: falseID}, {id: trueID}},
		byMap: map[uintptr]*node{}, named: map[string]*node{}, dynamic: map[string][]*node{},
	}
}

var referringKeywords = []string{"$ref", "$dynamicRef", "$recursiveRef"}

func (r *reader) readDocument(value any) *node {
	if keywords, ok := value.(map[string]any); ok {
		dialect, _ := keywords["$schema"].(string)
		r.refHidesSiblings = strings.Contains(dialect, "draft-0")
	}
	base := &url.URL{Scheme: "schema", Path: "/"}
	root := r.read(value, nil, base, 0)
	r.named[base.String()] = root
	for i := 0; i < len(r.nodes); i++ { // resolving may add nodes
		for _, keyword := range referringKeywords {
			if n := r.nodes[i]; n.keywords[keyword] != nil {
				n.targets = append(n.targets, r.resolve(n, keyword))
			}
		}
	}
	return root
}

// node returns the node of a value that has been read, or nil for no value.
func (d *document) node(value any) *node {
	switch value := value.(type) {
	case bool:
		if value {
			return d.nodes[trueID]
		}
		return d.nodes[falseID]
	case map[string]any:
		return d.byMap[reflect.ValueOf(value).Pointer()]
	}
	return nil
}

func (r *reader) read(value any, at *place, base *url.URL, depth int) *node {
	if n := r.node(value); n != nil {
		return n
	}
	keywords, ok := value.(map[string]any)
	if name, _ := value.(string); typeNames[name] != 0 {
		at.failf(`a schema is an object; write {"type": %q}`, name)
	} else if !ok {
		at.failf("a schema is an object, true or false, not %s", describe(value))
	} else if depth > maxDepth {
		at.failf("the schema is too large: it is nested more than %d deep", maxDepth)
	}
	r.current = at
	r.spend(costOfNode)
	n := &node{id: int32(len(r.nodes)), at: at, base: base, keywords: keywords}
	r.nodes, r.byMap[reflect.ValueOf(keywords).Pointer()] = append(r.nodes, n), n
	r.readNames(n)
	for _, keyword := range slices.Sorted(maps.Keys(keywords)) {
		if form, known := forms[keyword]; known {
			form.check(keywords[keyword], at.child(keyword), func(value any, at *place) { r.read(value, at, n.base, depth+1) })
		}
	}
	return n
}

// readNames notes the names by which n can be referred to.
func (r *reader) readNames(n *node) {
	name := func(base *url.URL, anchor string) {
		if anchor != "" {
			anchor = "#" + anchor
		}
		if uri := base.String() + anchor; r.named[uri] == nil {
			r.spend(len(uri))
			r.named[uri] = n
		}
	}
	keyword := "$id"
	if _, has := n.keywords[keyword]; !has && r.refHidesSiblings {
		keyword = "id" // of draft 4
	}
	if id, ok := n.keywords[keyword].(string); ok {
		base, anchor := r.locate(n, keyword, id)
		if !r.refHidesSiblings || n.keywords["$ref"] == nil || n.at == nil {
			n.base = base
		}
		name(base, anchor)
	}
	if anchor, ok := n.keywords["$anchor"].(string); ok {
		name(n.base, anchor)
	}
	if anchor, ok := n.keywords["$dynamicAnchor"].(string); ok {
		name(n.base, anchor)
		r.dynamic[anchor] = append(r.dynamic[anchor], n)
	}
	if n.keywords["$recursiveAnchor"] == true {
		r.dynamic[""] = append(r.dynamic[""], n)
	}
}

// locate splits a reference into the URI of a resource and a fragment.
func (r *reader) locate(n *node, keyword, reference string) (resource *url.URL, fragment string) {
	r.spend(len(n.base.String()) + len(reference))
	reference, fragment, _ = strings.Cut(reference, "#")
	if unescaped, err := url.PathUnescape(fragment); err == nil { // people leave a % as it is
		fragment = unescaped
	}
	if reference == "" {
		return n.base, fragment
	}
	resource, err := n.base.Parse(reference)
	if err != nil {
		n.at.child(keyword).failf("%.200q is not a URI", reference)
	}
	return resource, fragment
}

// resolve returns all that a reference of n may lead to.
func (r *reader) resolve(n *node, keyword string) []*node {
	reference, _ := n.keywords[keyword].(string)
	at := n.at.child(keyword)
	r.current = at
	resource, fragment := r.locate(n, keyword, reference)
	target := r.named[resource.String()]
	switch {
	case target == nil:
		at.failf(`%.200q lies outside the schema, and nothing is fetched; put it under "$defs"`, reference)
	case strings.HasPrefix(fragment, "/"):
		target = r.follow(target, fragment)
	case fragment != "":
		target = r.named[resource.String()+"#"+fragment]
	}
	if target == nil {
		at.failf("the schema has no %.200q", reference)
	}
	if keyword == "$ref" {
		return []*node{target}
	}
	r.spend(costOfEntry * len(r.dynamic[fragment]))
	return append([]*node{target}, r.dynamic[fragment]...)
}

// follow returns what a JSON Pointer leads to, or nil. That may lie under a keyword
// which holds no schemas, such as OpenAPI's components.
func (r *reader) follow(from *node, pointer string) *node {
	value, at, base := any(from.keywords), from.at, from.base
	for key := range strings.SplitSeq(pointer[1:], "/") {
		r.spend(costOfEntry)
		key = strings.ReplaceAll(strings.ReplaceAll(key, "~1", "/"), "~0", "~")
		entries, _ := value.(map[string]any)
		items, _ := value.([]any)
		if i, err := strconv.Atoi(key); err == nil && i >= 0 && i < len(items) {
			value = items[i]
		} else if value = entries[key]; value == nil {
			return nil
		}
		at = at.child(key)
		if n := r.node(value); n != nil && n.base != nil {
			base = n.base
		}
	}
	return r.read(value, at, base, 0)
}

func describe(value any) string {
	switch value := value.(type) {
	case nil:
		return "null"
	case string:
		return fmt.Sprintf("the string %.40q", value)
	case json.Number:
		return fmt.Sprintf("the number %.40s", value)
	case []any:
		return "a list"
	case map[string]any:
		return "an object"
	}
	return fmt.Sprint(value)
}
