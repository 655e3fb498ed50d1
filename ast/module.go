package ast

// ModuleName is the name under which a module exports a binding, or the key of
// an import attribute: an [Identifier] or a [StringLiteral].
type ModuleName interface {
	Node
	moduleName()
}

// ImportClause is an [ImportSpecifier], an [ImportDefaultSpecifier] or an
// [ImportNamespaceSpecifier].
type ImportClause interface {
	Node
	importClause()
}

// ImportDeclaration is import Specifiers from Source with {Attributes}.
type ImportDeclaration struct {
	Span
	Specifiers []ImportClause
	Source     *StringLiteral
	Attributes []*ImportAttribute
}

// ImportSpecifier is Imported as Local, within braces.
type ImportSpecifier struct {
	Span
	Imported ModuleName
	Local    *Identifier
}

// ImportDefaultSpecifier is the name in import Local from "m".
type ImportDefaultSpecifier struct {
	Span
	Local *Identifier
}

// ImportNamespaceSpecifier is * as Local.
type ImportNamespaceSpecifier struct {
	Span
	Local *Identifier
}

// ImportAttribute is Key: Value in a with clause.
type ImportAttribute struct {
	Span
	Key   ModuleName
	Value *StringLiteral
}

// ExportNamedDeclaration is export Declaration, or export {Specifiers} from Source.
type ExportNamedDeclaration struct {
	Span
	Declaration Statement // nil in the form with braces
	Specifiers  []*ExportSpecifier
	Source      *StringLiteral // may be nil
	Attributes  []*ImportAttribute
}

// ExportSpecifier is Local as Exported.
type ExportSpecifier struct {
	Span
	Local    ModuleName // an *Identifier unless the declaration has a Source
	Exported ModuleName
}

// ExportDefaultDeclaration is export default Declaration.
type ExportDefaultDeclaration struct {
	Span
	Declaration Node // a *FunctionDeclaration, a *ClassDeclaration or an Expression
}

// ExportAllDeclaration is export * as Exported from Source.
type ExportAllDeclaration struct {
	Span
	Exported   ModuleName // nil without as
	Source     *StringLiteral
	Attributes []*ImportAttribute
}

func (*Identifier) moduleName()    {}
func (*StringLiteral) moduleName() {}

func (*ImportSpecifier) importClause()          {}
func (*ImportDefaultSpecifier) importClause()   {}
func (*ImportNamespaceSpecifier) importClause() {}

func (*ImportDeclaration) statement()        {}
func (*ExportNamedDeclaration) statement()   {}
func (*ExportDefaultDeclaration) statement() {}
func (*ExportAllDeclaration) statement()     {}
