package bytecode

import (
	"go/ast"
	"go/parser"
	"go/token"
	"math"
	"strings"
	"testing"
	"unsafe"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestEveryOpHasItsOwnName(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "op.go", nil, 0)
	require.NoError(t, err)
	var declared, names []string
	ast.Inspect(file, func(n ast.Node) bool {
		if spec, ok := n.(*ast.ValueSpec); ok && spec.Names[0].Name != "OpCount" {
			declared = append(declared, spec.Names[0].Name)
		}
		return true
	})
	for op := range OpCount {
		names = append(names, "Op"+op.String())
	}
	assert.Equal(t, declared, names)
	assert.Len(t, strings.Fields(opNames), int(OpCount))
}

func TestInstrLayout(t *testing.T) {
	assert.EqualValues(t, InstrSize, unsafe.Sizeof(Instr{}))
	for _, i := range []int32{0, 1, -1, 1 << 15, 1 << 16, math.MinInt32, math.MaxInt32} {
		in := Instr{}.WithImm(i)
		assert.Equal(t, i, in.Imm())
	}
}

func TestDisassemble(t *testing.T) {
	f := &Function{
		Name: "outer", Registers: 3,
		Code: []Instr{
			{},
			{Op: OpLoadInt, A: FirstParam, X: 7},
			{Op: OpJumpTruthy, A: FirstParam, N: 1, X: InstrSize},
			{Op: OpJump, X: -3 * InstrSize},
		},
		Handlers:  []Handler{{Start: 0, End: 1, Target: 2}},
		Functions: []*Function{{Name: "inner", Registers: 2}},
	}
	assert.Equal(t, `function "outer": 3 registers
   1  LoadInt          r2 7
   2  JumpTruthy       r2 -> 4 n=1
   3  Jump             -> 1
      catch 0-1 -> 2
function "inner": 2 registers
`, f.Disassemble())
}

func TestPositionAt(t *testing.T) {
	f := &Function{Start: 5, Positions: []Position{{PC: 2, Offset: 10}, {PC: 4, Offset: 20}}}
	for pc, want := range []int32{5, 5, 10, 10, 20, 20} {
		assert.Equal(t, want, f.PositionAt(pc).Offset, "instruction %d", pc)
	}
}
