package conformance

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// programWriter writes a random program that ends, and that logs what it
// computes. It reuses a few names, so that they shadow, capture and overwrite
// each other, and avoids what V8 does otherwise than the specification.
type programWriter struct {
	rng   *rand.Rand
	left  int             // constructs until only the simplest are written
	ids   int             // for loops and labels
	muted map[string]bool // the forms that this program does without
	place
}

// place is what the syntax allows where the writer is.
type place struct {
	strict, generator, async, method, private bool
	returns, breaks, continues, noArguments   bool
	lexical                                   []string // the names that a var would clash with
	labels, loopLabels                        []string
}

var variableNames = []string{"a", "b", "c", "d", "e"}

// In a form, each $x stands for a part that expand writes.
var (
	leafForms = []string{"$v", "$v", "$v", "$v", "$v", "$v", "$n", "$n", "$k"}
	constants = []string{`"p"`, `"q"`, `""`, "null", "undefined", "true", "-0", "0.5", "2147483647", "-2147483648", "NaN"}

	expressionForms = []string{
		"($e $o $e)", "($v $o $e)", "($v $o ($v = $e))", "($e $c $e)", "($v $c $e)", "($e $l $e)", "($e ? $e : $e)", "($e, $e)",
		"($v = $e)", "($v = $e)", "($t = $e)", "($v $o= $e)", "($t $o= $e)", "($v $l= $e)", "($t $l= $e)",
		"($v++)", "(--$v)", "($t--)", "(++$t)", "(- $e)", "(!$e)", "(typeof $e)", `(typeof $v == "number")`, "(void $e)",
		"log($e)", "log($e, $v)", "pair($v, $e)", "log(...$i, $e)", "box($e, $e)", "new Base($e)", "log`x${$e}y${$e}`.length", "`${$e}-${$e}`",
		"[$e, , $e]", "[$v, ...$i]", "({p: $e, q: $e})", "({$v, [$e]: $e, ...$b})", "({__proto__: box($v), p: $e})",
		"$b.p", "$b[$e]", "$b.m($e)", `$b["m"]($v, $e)`, "$v?.p", "$v?.[$e]?.q", "$v?.m?.($e)", "($b?.m)($e)", "(delete $b.p)", "(delete $v?.p)",
		`("p" in $b)`, "($v instanceof Base)", "($A = $i)", "($O = $b ?? 0)",
		"($F)", "($F)($e, $e)", "($F).call($v, $e)", "($F)(...$i)", "($R)", "($R)($e)", "$v($e)", `(typeof $v == "function" && $v($e, $v))`,
		"new ($F)($e)", "($C)", "new ($C)($e)", "new ($C)($e).m($e)", "({p: $e, m$M, q: $e})", "({__proto__: box(1, 2), m$M, q: $e}).m($e)",
		"({get p() { step(); return $g }, q: $e})", "[...($G)($e)]", "this", "eval($E)",
		"arguments[$n]", "arguments.length", "(arguments[0] = $e)", "pair.apply($e, arguments)", "[...arguments]",
		"(yield $e)", "(yield $e)", "(yield* $i)", "(await $e)", "(await $e)", "super.p", "super.m($e)", "(super.q = $e)",
		"this.#x", "(this.#x $o= $e)", "(#x in $b)", "this.#m($e)",
	}
	statementForms = []string{
		"$e;", "$e;", "$v = $e;", "$v = $e;", "log($e);", "log(a, b, c, d, e);", "log($v);", "var $w = $e;", "var $w;", "var $W = $i;",
		"if ($e) $B", "if ($e) $B else $B", "$B", "$T", "$T", "$L", "$L", "$L", "$S", "$N", "$J", "if ($e) $J", "if ($e) $J",
		"try $B catch { log($v); }", "try $B finally $B", "try { $s $J } finally $B", "if ($e) throw $e;",
		"with ({a: $e, c: $e}) $B", "eval($V);", "log(eval($Q));",
		"drive(($G)($e, $e), $y, $y, $y, $y);", "drive(($H)($e), $y, $y, $y);", "($Y)($e, $e).then(log, log);",
	}
)

func writeProgram(seed uint64) string {
	w := &programWriter{rng: rand.New(rand.NewPCG(seed, 262)), left: 150, muted: map[string]bool{}}
	// Closures and eval take variables out of registers, so many programs have none.
	noClosures, noEval := w.oneIn(3), !w.oneIn(4)
	for _, form := range slices.Concat(expressionForms, statementForms) {
		closure := slices.ContainsFunc([]string{"$F", "$R", "$C", "$M", "$G", "$H", "$Y", "$g"}, func(part string) bool { return strings.Contains(form, part) })
		w.muted[form] = w.oneIn(3) || noClosures && closure || noEval && strings.Contains(form, "eval")
	}
	w.muted["$e;"], w.muted["log($e)"] = false, false
	directive := ""
	if w.strict = w.oneIn(3); w.strict {
		directive = `"use strict"; `
	}
	head, tail := "function", ""
	switch w.rng.IntN(6) {
	case 0:
		w.generator, head, tail = true, "function*", `, "next", "next", "next", "next", "throw", "next", "return", "next"`
	case 1:
		w.async, head, tail = true, "async function", ".catch(log)"
	}
	w.returns = true
	var body strings.Builder
	for range 6 {
		w.left = 30
		body.WriteString(w.expand("try { $s $s } catch (error) { log(error); }\nlog(a, b, c, d, e);\n"))
	}
	call := fmt.Sprintf("(%s (a, b, c) { %svar d = box(4, 5), e;\n%s}).call(box(6, 7), 1, 2, [3])%s", head, directive, &body, tail)
	if w.generator {
		call = "drive(" + call + ")"
	}
	return fmt.Sprintf("try { nest(%d, () => %s); } catch (error) { log(error); }", w.rng.IntN(60), call)
}

func (w *programWriter) oneIn(n int) bool { return w.rng.IntN(n) == 0 }

func (w *programWriter) pick(list ...string) string { return list[w.rng.IntN(len(list))] }

// one expands one of the forms.
func (w *programWriter) one(forms ...string) string { return w.expand(w.pick(forms...)) }

func (w *programWriter) allows(form string) bool {
	has := func(s string) bool { return strings.Contains(form, s) }
	if w.async && has("yield*") {
		return false // node 20 predates the rule for an iterator that has no throw method
	}
	return !w.muted[form] && (w.generator || !has("yield")) && (w.async || !has("await")) && (w.method || !has("super")) &&
		(w.private || !has("#")) && (!w.strict || !has("with")) && (!w.noArguments || !has("arguments"))
}

// construct expands one of the forms that may stand here.
func (w *programWriter) construct(forms []string) string {
	w.left--
	for {
		if form := w.pick(forms...); w.allows(form) {
			return w.expand(form)
		}
	}
}

func (w *programWriter) expand(form string) string {
	var b strings.Builder
	for {
		before, after, found := strings.Cut(form, "$")
		b.WriteString(before)
		if !found {
			return b.String()
		}
		b.WriteString(w.part(after[0]))
		form = after[1:]
	}
}

func (w *programWriter) part(letter byte) string {
	switch letter {
	case '{':
		return "${"
	case 'v':
		return w.pick(variableNames...)
	case 'w':
		return w.pick(append(without(variableNames, w.lexical), "unused")...)
	case 'W':
		return w.expand("[$w, $w = $e]")
	case 'n':
		return strconv.Itoa(w.rng.IntN(4))
	case 'k':
		return w.pick(constants...)
	case 'o':
		return w.pick("+", "+", "-", "*", "%", "|", "<<")
	case 'c':
		return w.pick("<", ">=", "==", "===", "!==")
	case 'l':
		return w.pick("&&", "||", "??")
	case 'y':
		return w.pick(`"next"`, `"next"`, `"next"`, `"next"`, `"throw"`, `"return"`)
	case 'e':
		if w.left <= 0 || w.rng.IntN(5) < 2 {
			return w.one(leafForms...)
		}
		return w.construct(expressionForms)
	case 'b':
		return w.one("$v", "d", "d", "box($e, $v)")
	case 't':
		return w.one("$v", "$b.p", "d.q", "d[$n]", `d[$v ? "p" : "q"]`)
	case 'i':
		return w.one("[$e, $e]", "[$v, $v, $v]", "items($e, $e)", "items($v)", "[]")
	case 'A':
		return w.one("[$t, $t]", "[$v = $e, , $t]", "[$t, ...$t]", "[{p: $v} = d, $t = $e]")
	case 'O':
		return w.one("{p: $t, q: $t}", "{[$e]: $v = $e}", "{p: $v, ...$v}", "{$v = $e, q: $t}")
	case 's':
		if w.left <= 0 {
			return w.one("log($v);", "$v = $n;", "$v++;")
		}
		return w.construct(statementForms) + "\n"
	case 'B':
		return "{ " + w.block(nil) + "}"
	case 'T':
		return w.try()
	case 'L':
		return w.loop()
	case 'S':
		return w.switchStatement()
	case 'N':
		defer w.restore(w.place)
		return w.label() + ": " + w.expand("$B")
	case 'J':
		return w.jump()
	case 'C':
		return w.class("")
	case 'E', 'V', 'Q':
		return w.evalSource(letter)
	}
	return w.function(letter)
}

func without(names, excluded []string) []string {
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return slices.Contains(excluded, name) })
}

func (w *programWriter) restore(p place) { w.place = p }

// names returns up to n distinct variable names.
func (w *programWriter) names(n int, excluded []string) []string {
	names := without(variableNames, excluded)
	w.rng.Shuffle(len(names), func(i, j int) { names[i], names[j] = names[j], names[i] })
	return names[:min(n, len(names))]
}

// block writes statements among declarations of any names but the taken ones.
func (w *programWriter) block(taken []string) string {
	defer w.restore(w.place)
	names := w.names(w.rng.IntN(3), taken)
	w.lexical = slices.Concat(w.lexical, names)
	var list []string
	for range 1 + w.rng.IntN(3) {
		list = append(list, w.expand("$s"))
	}
	for _, name := range names {
		at := 0
		if w.oneIn(5) {
			at = w.rng.IntN(len(list) + 1)
		}
		list = slices.Insert(list, at, w.declaration(name))
	}
	return strings.Join(list, " ")
}

func (w *programWriter) declaration(name string) string {
	switch n := w.rng.IntN(10); {
	case n == 0 && w.allows("($F)"):
		return "function " + name + strings.TrimPrefix(w.function('f'), "function")
	case n == 1 && w.allows("($C)"):
		return w.class(name)
	}
	return w.expand(strings.ReplaceAll(w.pick("let @;", "let @ = $n;", "let @ = $n;", "let @ = $e;", "const @ = $e;", "let [@ = $e] = $i;", "let {p: @} = $b;"), "@", name))
}

// binding returns a pattern for an array, or a plain name, and what it binds.
func (w *programWriter) binding() (form string, names []string) {
	names = w.names(2, nil)
	if !w.oneIn(3) {
		return names[0], names[:1]
	}
	return fmt.Sprintf(w.pick("{p: %s = $e, q: %s}", "{0: %s, length: %s = $e}", "{p: %s, ...%s}"), names[0], names[1]), names
}

func (w *programWriter) try() string {
	body := w.one("try $B", "try { $s throw $e; }")
	outer := w.place
	pattern, names := w.binding()
	if pattern != names[0] {
		w.lexical = slices.Concat(w.lexical, names)
	}
	handler := " catch (" + w.expand(pattern) + ") { " + w.block(names) + "}"
	w.restore(outer)
	return body + handler + w.one("", "", " finally $B")
}

func (w *programWriter) label() string {
	w.ids++
	label := fmt.Sprint("l", w.ids)
	w.labels = append(slices.Clip(w.labels), label)
	return label
}

func (w *programWriter) loop() string {
	defer w.restore(w.place)
	label := w.label()
	more := fmt.Sprintf("more(%d)", w.ids)
	pattern, names := w.binding()
	head := w.pick(
		"while (@)", "do", "for (var $w = $e; @; $e)", "for (let % = $e; @; $e)", "for (let % = $n; @ && ($e, true); $v++)",
		"for (let % of $i)", "for (const % of $i)", "for (var $w of $i)", "for ($t of $i)", "for ($A of [$i, $i])",
		"for (let % in $b)", "for (var $w in $b)", "for ($v in $b)",
	)
	if w.async && strings.Contains(head, " of ") && w.oneIn(2) {
		head = "for await" + head[len("for"):]
	}
	if strings.Contains(head, "%") {
		w.lexical = slices.Concat(w.lexical, names)
	}
	head = w.expand(strings.NewReplacer("@", more, "%", pattern).Replace(head))
	w.breaks, w.continues, w.loopLabels = true, true, append(slices.Clip(w.loopLabels), label)
	text := label + ": " + head + " { step(); " + w.block(nil) + "}"
	if head == "do" {
		text += " while (" + more + ");"
	}
	return text
}

func (w *programWriter) switchStatement() string {
	defer w.restore(w.place)
	text := w.expand("switch ($e) { ")
	names := w.names(w.rng.IntN(2), nil)
	w.breaks, w.lexical = true, slices.Concat(w.lexical, names)
	test, otherwise := w.pick("case $n: ", "case $e: "), w.rng.IntN(7)
	for i := range 2 + w.rng.IntN(4) {
		if i == otherwise {
			text += "default: "
		} else {
			text += w.expand(test)
		}
		if len(names) > 0 && w.oneIn(2) {
			text, names = text+w.declaration(names[0]), nil
		}
		text += w.one("$s", "$s break; ", "")
	}
	return text + "}"
}

func (w *programWriter) jump() string {
	forms := []string{"throw $e;"}
	if w.returns {
		forms = append(forms, "if ($v === $n) return $e;")
	}
	if w.breaks {
		forms = append(forms, "break;")
	}
	if w.continues {
		forms = append(forms, "continue;", "continue "+w.pick(w.loopLabels...)+";")
	}
	if len(w.labels) > 0 {
		forms = append(forms, "break "+w.pick(w.labels...)+";")
	}
	return w.one(forms...)
}

// evalSource writes a string of code: an expression (E), a var (V) or a block (Q).
func (w *programWriter) evalSource(kind byte) string {
	defer w.restore(w.place)
	w.place = place{strict: w.strict, method: w.method, private: w.private, noArguments: w.noArguments, lexical: w.lexical}
	switch kind {
	case 'E':
		return strconv.Quote(w.expand("$e"))
	case 'V':
		return strconv.Quote(w.expand("var $w = $e"))
	}
	return strconv.Quote(w.expand("$B; $e"))
}

// function writes a function (F, or f without a name), an arrow (R), a method from
// its parameters on (M), a generator (G), an async one (H), an async function (Y)
// or a getter's result (g).
func (w *programWriter) function(kind byte) string {
	outer := w.place
	defer w.restore(outer)
	w.place = place{strict: outer.strict, private: outer.private, returns: true, method: kind == 'M' || kind == 'g'}
	switch kind {
	case 'g':
		return w.expand("$e")
	case 'R':
		w.method, w.noArguments = outer.method, outer.noArguments
	}
	names := w.names(w.rng.IntN(4), nil)
	params, simple := slices.Clone(names), w.oneIn(2)
	for i, name := range names {
		if form := w.pick("@", "@ = (step(), $e)", "{p: @} = d", "[@ = (step(), $e)] = []", "...@"); !simple && (form != "...@" || i == len(names)-1) {
			params[i] = w.expand(strings.ReplaceAll(form, "@", name))
		}
	}
	w.generator, w.async = kind == 'G' || kind == 'H', kind == 'H' || kind == 'Y'
	list, body := "("+strings.Join(params, ", ")+")", " { step(); "+w.block(names)+w.one("", "return $e;")+" }"
	switch kind {
	case 'R':
		return list + " =>" + body
	case 'M':
		return list + body
	case 'F':
		return w.one("function ", "function $v") + list + body
	}
	return map[byte]string{'f': "function", 'G': "function*", 'H': "async function*", 'Y': "async function"}[kind] + list + body
}

func (w *programWriter) class(name string) string {
	defer w.restore(w.place)
	w.strict = true
	heritage := w.one("", " extends Base", " extends ($e, Base)")
	key := w.one("k", `[($e, "k")]`)
	w.place = place{strict: true, method: true, private: true, noArguments: true}
	members := w.expand("#x = (step(), $e); #m(a) { return a; } m$M ") + key + w.one(" = $e; ", "$M ", "; ") + w.one("", "static q = $e; ", "static { $s } ")
	if w.noArguments = false; w.oneIn(2) {
		call := ""
		if heritage != "" {
			call = w.pick("super($v);", "super($e);", "if ($v) super();", "(() => super($v))();", "try { $s } finally { super(); }")
		}
		w.returns = true
		members += w.expand("constructor(a, b) { step(); " + call + " $s } ")
	}
	return "class " + name + heritage + " { " + members + "}"
}
