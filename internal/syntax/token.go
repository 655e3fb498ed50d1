package syntax

// kind is the class of a token. The predicates below rely on the order.
type kind uint8

const (
	tEOF kind = iota
	tNumber
	tBigInt
	tString
	tPrivateName

	// Punctuation.
	tLParen
	tRParen
	tLBracket
	tRBracket
	tLBrace
	tRBrace
	tSemicolon
	tComma
	tColon
	tDot
	tEllipsis
	tQuestion
	tQuestionDot
	tArrow
	tBackquote
	tNot
	tTilde
	tIncrement
	tDecrement

	// Binary operators.
	tCoalesce
	tOr
	tAnd
	tBitOr
	tBitXor
	tBitAnd
	tEqual
	tNotEqual
	tStrictEqual
	tStrictNotEqual
	tLess
	tLessEqual
	tGreater
	tGreaterEqual
	tShiftLeft
	tShiftRight
	tShiftRightUnsigned
	tPlus
	tMinus
	tStar
	tSlash
	tPercent
	tExponent
	tCast // TypeScript's as or satisfies, which the lexer gives as a name

	// Assignment operators. Those from tAndAssign on may short-circuit.
	tAssign
	tPlusAssign
	tMinusAssign
	tStarAssign
	tSlashAssign
	tPercentAssign
	tExponentAssign
	tShiftLeftAssign
	tShiftRightAssign
	tShiftRightUnsignedAssign
	tBitAndAssign
	tBitOrAssign
	tBitXorAssign
	tAndAssign
	tOrAssign
	tCoalesceAssign

	tName        // a word with no meaning of its own
	tEscapedName // a word with a \u escape, which never acts as a keyword

	// Identifiers that mean more in some places.
	tAsync
	tUsing
	tAwait
	tEval
	tArguments

	// Identifiers that strict mode reserves.
	tYield
	tLet
	tStatic
	tImplements
	tInterface
	tPackage
	tPrivate
	tProtected
	tPublic

	// Reserved words.
	tBreak
	tCase
	tCatch
	tClass
	tConst
	tContinue
	tDebugger
	tDefault
	tDelete
	tDo
	tElse
	tEnum
	tExport
	tExtends
	tFalse
	tFinally
	tFor
	tFunction
	tIf
	tImport
	tIn
	tInstanceof
	tNew
	tNull
	tReturn
	tSuper
	tSwitch
	tThis
	tThrow
	tTrue
	tTry
	tTypeof
	tVar
	tVoid
	tWhile
	tWith

	kindCount
)

// isWord reports an IdentifierName, which may be reserved.
func (k kind) isWord() bool { return k >= tName }

// isIdentifier reports a word that is an identifier in some context.
func (k kind) isIdentifier() bool { return k >= tName && k < tBreak }

func (k kind) isStrictReserved() bool { return k >= tYield && k < tBreak }
func (k kind) isReserved() bool       { return k >= tBreak }
func (k kind) isAssignment() bool     { return k >= tAssign && k <= tCoalesceAssign }

type token struct {
	kind        kind
	newline     bool // a line ends between the previous token and this one
	legacyOctal bool // a number or string in a form that strict mode forbids
	start, end  int
	value       string // of a word, a private name or a string; the digits of a BigInt
	number      float64
}

var tokenText = [kindCount]string{
	tLParen: "(", tRParen: ")", tLBracket: "[", tRBracket: "]", tLBrace: "{",
	tRBrace: "}", tSemicolon: ";", tComma: ",", tColon: ":", tDot: ".",
	tEllipsis: "...", tQuestion: "?", tQuestionDot: "?.", tArrow: "=>", tBackquote: "`",
	tNot: "!", tTilde: "~", tIncrement: "++", tDecrement: "--",
	tCoalesce: "??", tOr: "||", tAnd: "&&", tBitOr: "|", tBitXor: "^",
	tBitAnd: "&", tEqual: "==", tNotEqual: "!=", tStrictEqual: "===", tStrictNotEqual: "!==",
	tLess: "<", tLessEqual: "<=", tGreater: ">", tGreaterEqual: ">=", tShiftLeft: "<<",
	tShiftRight: ">>", tShiftRightUnsigned: ">>>", tPlus: "+", tMinus: "-", tStar: "*",
	tSlash: "/", tPercent: "%", tExponent: "**",
	tAssign: "=", tPlusAssign: "+=", tMinusAssign: "-=", tStarAssign: "*=", tSlashAssign: "/=",
	tPercentAssign: "%=", tExponentAssign: "**=", tShiftLeftAssign: "<<=", tShiftRightAssign: ">>=", tShiftRightUnsignedAssign: ">>>=",
	tBitAndAssign: "&=", tBitOrAssign: "|=", tBitXorAssign: "^=", tAndAssign: "&&=", tOrAssign: "||=",
	tCoalesceAssign: "??=",
	tAsync:          "async", tUsing: "using", tAwait: "await", tEval: "eval", tArguments: "arguments",
	tYield: "yield", tLet: "let", tStatic: "static", tImplements: "implements", tInterface: "interface",
	tPackage: "package", tPrivate: "private", tProtected: "protected", tPublic: "public",
	tBreak: "break", tCase: "case", tCatch: "catch", tClass: "class", tConst: "const",
	tContinue: "continue", tDebugger: "debugger", tDefault: "default", tDelete: "delete", tDo: "do",
	tElse: "else", tEnum: "enum", tExport: "export", tExtends: "extends", tFalse: "false",
	tFinally: "finally", tFor: "for", tFunction: "function", tIf: "if", tImport: "import",
	tIn: "in", tInstanceof: "instanceof", tNew: "new", tNull: "null", tReturn: "return",
	tSuper: "super", tSwitch: "switch", tThis: "this", tThrow: "throw", tTrue: "true",
	tTry: "try", tTypeof: "typeof", tVar: "var", tVoid: "void", tWhile: "while",
	tWith: "with",
}

// The precedence of binary operators. Other tokens have precNone.
const (
	precNone uint8 = iota
	precOr
	precAnd
	precBitOr
	precBitXor
	precBitAnd
	precEquality
	precRelational
	precShift
	precAdditive
	precMultiplicative
	precExponent
)

var precedence = [256]uint8{
	tCoalesce: precOr, tOr: precOr, tAnd: precAnd,
	tBitOr: precBitOr, tBitXor: precBitXor, tBitAnd: precBitAnd,
	tEqual: precEquality, tNotEqual: precEquality, tStrictEqual: precEquality, tStrictNotEqual: precEquality,
	tLess: precRelational, tLessEqual: precRelational, tGreater: precRelational, tGreaterEqual: precRelational,
	tIn: precRelational, tInstanceof: precRelational, tCast: precRelational,
	tShiftLeft: precShift, tShiftRight: precShift, tShiftRightUnsigned: precShift,
	tPlus: precAdditive, tMinus: precAdditive,
	tStar: precMultiplicative, tSlash: precMultiplicative, tPercent: precMultiplicative,
	tExponent: precExponent,
}

// keywords is an open-addressed table: most names miss it without a comparison.
var keywords = func() (table [256]kind) {
	for k := tAsync; k < kindCount; k++ {
		slot := keywordHash(tokenText[k])
		for table[slot] != tEOF {
			slot++
		}
		table[slot] = k
	}
	return table
}()

func keywordHash(word string) uint8 {
	return word[0]*31 + word[1]*11 + word[len(word)-1]*5 + uint8(len(word))
}

// wordKind returns the kind that word has when written without escapes.
func wordKind(word string) kind {
	if len(word) < len("do") || len(word) > len("instanceof") {
		return tName
	}
	for slot := keywordHash(word); keywords[slot] != tEOF; slot++ {
		if k := keywords[slot]; tokenText[k] == word {
			return k
		}
	}
	return tName
}
