package syntax

import "fmt"

// The limits of a source text. To pass one is a syntax error.
const (
	// MaxSourceSize is the most bytes in a source text.
	MaxSourceSize = 64 << 20
	// MaxNesting is how deep statements, brackets and operands may nest.
	MaxNesting = 1000
	// MaxChain is the most links, on any path down the tree, of the chains that
	// are parsed without recursion: a+b+c, a.b.c, a()() and else if.
	MaxChain = 12000
	// MaxTreeDepth follows from the two above: no tree is deeper.
	MaxTreeDepth = MaxChain + nodesPerLevel*MaxNesting
	// MaxArguments is the most arguments of a call, or parameters of a function.
	MaxArguments = 65535
	// MaxBigIntDigits is the most digits in a BigInt literal, whose conversion is slower than linear.
	MaxBigIntDigits = 300000
)

const (
	// nodesPerLevel bounds the nodes that lie between one level of nesting and the next.
	nodesPerLevel = 8
	// bytesPerToken is a little above what typical code allocates.
	bytesPerToken = 64
	hookInterval  = 4096 * bytesPerToken
)

func sourceTooLarge(name string) error {
	return newError(name, "", 0, fmt.Sprintf("the source is larger than the limit of %d MiB", MaxSourceSize>>20))
}

// descend starts a level of nesting. Its result goes to the matching ascend.
func (p *parser) descend() (siblingChain int) {
	if p.nesting++; p.nesting > maxFoldNesting {
		p.nestDeeply()
	}
	siblingChain, p.chain = p.chain, 0
	return siblingChain
}

func (p *parser) ascend(siblingChain int) {
	p.nesting--
	p.chain = max(p.chain, siblingChain)
}

// link counts a node that is put on top of all that this level has parsed.
func (p *parser) link() {
	if p.chain++; p.chain > MaxChain {
		p.failChain()
	}
}

func (p *parser) nestDeeply() {
	if p.pinned = p.tok.end; p.nesting > MaxNesting {
		if p.ts != nil {
			p.ts.speculating = false // or code this deep would be given another meaning
		}
		p.fail(p.tok.start, fmt.Sprintf("the code is nested more deeply than the limit of %d levels", MaxNesting))
	}
}

func (p *parser) failChain() {
	p.fail(p.prevEnd-1, fmt.Sprintf("a chain of operators, accesses, calls or else-ifs is longer than the limit of %d", MaxChain))
}

func (p *parser) checkCount(count int, what string) {
	if count > MaxArguments {
		p.fail(p.prevEnd-1, fmt.Sprintf("more %s than the limit of %d", what, MaxArguments))
	}
}

// charge counts bytes towards the next call of the hook.
func (p *parser) charge(bytes int) {
	if p.allocated += bytes; p.allocated >= hookInterval {
		p.callHook()
	}
}

func (p *parser) callHook() {
	bytes := p.allocated
	p.allocated = 0
	if p.hook == nil {
		return
	}
	if err := p.hook(bytes); err != nil {
		panic(abort{err})
	}
}
