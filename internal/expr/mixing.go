package expr

import (
	"fmt"
	"math"

	"github.com/pith/pith/ast"
	"github.com/pith/pith/internal/expr/check"
	"github.com/pith/pith/internal/lib/numtext"
	"github.com/pith/pith/internal/vm"
)

// ExplainMixing implements vm.Guards. A Go integer is a BigInt only where it is large,
// so a rule that has always worked may come to this.
func (w *worker) ExplainMixing(offset int, left, right vm.Value) string {
	source := w.code.fn.Source.Text
	w.host.Realm.RecordSteps(len(source))
	tree, err := parse(source)
	if err != nil {
		return ""
	}
	message := ""
	ast.Inspect(tree, func(node ast.Node) bool {
		n, ok := node.(*ast.BinaryExpression)
		if !ok || n.Left.Bounds().End != offset {
			return message == ""
		}
		if _, swapped := n.Left.(*ast.NumberLiteral); swapped && left.IsBigInt() { // as the compiler does with 2 * x
			left, right = right, left
		}
		text := func(e ast.Expression) string { return check.Shorten(source[e.Bounds().Start:e.Bounds().End], 60) }
		asBigInt := func(e ast.Expression) string {
			if _, already := e.(*ast.BigIntLiteral); already {
				return text(e)
			}
			if number, ok := e.(*ast.NumberLiteral); ok && number.Value == math.Trunc(number.Value) && number.Value < 1e21 {
				return numtext.Format(number.Value) + "n"
			}
			return "BigInt(" + text(e) + ")"
		}
		big, value, other := n.Left, left, right
		if right.IsBigInt() {
			big, value, other = n.Right, right, left
		}
		fix := asBigInt(n.Left) + " " + string(n.Operator) + " " + asBigInt(n.Right)
		if other.Float() != math.Trunc(other.Float()) {
			fix = "Number(" + text(big) + ") in its place, which rounds it"
		}
		message = fmt.Sprintf("cannot mix BigInt and other types: %s is %s; write %s", text(big), vm.Describe(value), fix)
		return false
	})
	return message
}
