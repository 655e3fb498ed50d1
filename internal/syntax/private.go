package syntax

import "github.com/pith/pith/ast"

// privateElement is how a class declares a private name.
type privateElement struct {
	accessor ast.PropertyKind // get or set while the other half may still come
	static   bool
}

func (p *parser) privateName() *ast.PrivateIdentifier {
	name := p.tok.value
	return &ast.PrivateIdentifier{Span: p.consume(), Name: name}
}

// privateUse parses a private name that some enclosing class must declare,
// perhaps further on.
func (p *parser) privateUse() *ast.PrivateIdentifier {
	id := p.privateName()
	if p.privateUses == nil {
		p.privateUses = map[string][]int{}
	}
	p.privateUses[id.Name] = append(p.privateUses[id.Name], id.Start)
	return id
}

func (p *parser) declarePrivate(class *classState, id *ast.PrivateIdentifier, element privateElement) {
	if id.Name == "constructor" {
		p.fail(id.Start, `a private name cannot be "#constructor"`)
	}
	if first, ok := class.private[id.Name]; ok {
		if first.accessor == ast.PropertyInit || element.accessor == ast.PropertyInit ||
			first.accessor == element.accessor || first.static != element.static {
			p.fail(id.Start, quote("#"+id.Name)+" has already been declared")
		}
		element.accessor = ast.PropertyInit
	}
	if class.private == nil {
		class.private = map[string]privateElement{}
	}
	class.private[id.Name] = element
}

// resolvePrivateUses forgets the uses, since bodyStart, of the names that class declares.
func (p *parser) resolvePrivateUses(class *classState, bodyStart int) {
	for name := range class.private {
		uses := p.privateUses[name]
		for len(uses) > 0 && uses[len(uses)-1] > bodyStart {
			uses = uses[:len(uses)-1]
		}
		if len(uses) == 0 {
			delete(p.privateUses, name)
		} else {
			p.privateUses[name] = uses
		}
	}
}

// checkPrivateUses reports the first use that neither a class nor inherited declares.
func (p *parser) checkPrivateUses(inherited []string) {
	for _, name := range inherited {
		delete(p.privateUses, name)
	}
	first, firstName := len(p.src), ""
	for name, uses := range p.privateUses {
		if uses[0] < first {
			first, firstName = uses[0], name
		}
	}
	if firstName != "" {
		p.fail(first, quote("#"+firstName)+" is not declared in an enclosing class")
	}
}
