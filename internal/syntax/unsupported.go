package syntax

import "strings"

// bundleAdvice ends the message for syntax that needs a build step.
const bundleAdvice = "; bundle the source first, as github.com/pith/pith/examples/esbuild does"

// explainUnsupported rewords a fault at offset if JSX or a decorator is its likely cause.
func (p *parser) explainUnsupported(offset int, message string) (int, string) {
	if p.ts == nil && !hasExtension(p.name, ".js", ".mjs", ".cjs", ".jsx", ".tsx") {
		return offset, message
	}
	opener := offset
	if p.ts != nil && p.ts.assertion > 0 {
		opener = p.ts.assertion - 1
	}
	switch {
	case p.byteAt(offset) == '@' && isASCIIWordStart(p.byteAt(offset+1)):
		return offset, "decorators are not supported" + bundleAdvice
	case p.looksLikeJSX(opener, offset):
		return opener, "JSX is not supported" + bundleAdvice
	case hasExtension(p.name, ".tsx"):
		return offset, message + "; a .tsx file is not read as TypeScript, since JSX is not supported" + bundleAdvice
	}
	return offset, message
}

// looksLikeJSX reports whether a tag starts at opener that is closed later, and not before fault's line.
func (p *parser) looksLikeJSX(opener, fault int) bool {
	if p.byteAt(opener) != '<' || opener > fault {
		return false
	}
	end := opener + 1
	for asciiWordPart[p.byteAt(end)] || p.byteAt(end) == '.' || p.byteAt(end) == '-' {
		end++
	}
	name, rest := p.src[opener+1:end], p.src[end:]
	if strings.Contains(rest, "</"+name+">") {
		return true
	}
	tag, _, _ := strings.Cut(rest, "/>")
	return name != "" && len(tag) < len(rest) && !strings.ContainsAny(tag, "<;") && end+len(tag)+len("/>") >= fault
}
