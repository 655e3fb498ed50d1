package main

import (
	"errors"
	"flag"
	"fmt"
	"io"
	"math"
	"os"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"

	"golang.org/x/text/language"

	"github.com/pith/pith"
	"github.com/pith/pith/cmd/pith/internal/rulefile"
	"github.com/pith/pith/ext/intl"
)

const usage = `pith runs JavaScript: config expressions, scripts and modules.

Usage:
  pith eval EXPR       evaluate a config expression and print the result as JSON
  pith run FILE        run a script or a module, with console and timers
  pith debug [FILE]    the same for an editor, over the Debug Adapter Protocol
  pith check FILE...   check scripts, or the rules in config files, and run nothing
  pith                 start a REPL, or run what is piped in

Options:
  --env FILE           eval: a JSON object whose keys the expression can use
  --schema FILE        eval, check: a JSON Schema of that object, to check rules by
  --strict             eval, check: refuse what is wrong for some inputs
  --explain            eval: print how each part was evaluated
  --lines              eval: read JSON Lines from --env or standard input, and
                       print a result for each
  --filter             eval: as --lines, but print the lines that pass the rule
  --rules PATH         check: where a YAML, JSON or TOML file has conditions,
                       such as 'rules.*.when'; may be repeated
  --values PATH        check: the same, for expressions with any other result
  --templates PATH     check: the same, for text with ${{ holes }}
  --json               check: print the faults of rules as JSON
  --root DIR           run, REPL: the folder that imports stay within (default:
                       the current one, or the file's if it lies outside)
  --locale TAG         the default locale of Intl, such as de-CH (default: en-US)
  --allow-read         run, REPL: let node:fs read the files below the root
  --allow-net HOST     run, REPL: let fetch reach a host, or host:port; repeatable
  --cpuprofile FILE    run: write where the time went, for go tool pprof
  --timeout DURATION   stop after so long, such as 500ms or 2s (default: none)
  --max-memory SIZE    stop at so much live memory, such as 256MiB
                       (default: 1GiB; 64MiB for eval)
  --max-steps N        stop after so many calls and turns of loops
                       (default: none; 10000000 for eval)
  -h, --help           print this text
  --version            print the version

An expression can call equal, duration, decimal, semver, inCIDR, glob and bucket.
debug takes the options of run, but for --cpuprofile.
A FILE of - is standard input. A limit of 0 is no limit.
Exit status: 0 for success, 1 for a script's error, 2 for wrong usage.

Example:
  echo '{"total": 120}' | pith eval --env - 'total > 100 ? "free" : "paid"'
`

// options is what the arguments ask for.
type options struct {
	verb     string // empty for the REPL
	operands []string

	env, schema, root, cpuProfile  string
	explain, strict, help, version bool

	lines, filter, json bool
	rules, values       []string // paths
	templates           []string // likewise

	access  access
	timeout time.Duration
	limits  []pith.Option // Intl, and only the limits given, since the defaults depend on the verb
}

// usageError is a fault in the arguments, and not in any script.
type usageError struct{ error }

func usageErrorf(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

func (o *options) flags() *flag.FlagSet {
	set := flag.NewFlagSet("pith", flag.ContinueOnError)
	set.SetOutput(io.Discard)
	set.Func("env", "", nonEmpty(&o.env))
	set.Func("schema", "", nonEmpty(&o.schema))
	set.BoolVar(&o.strict, "strict", false, "")
	set.Func("root", "", nonEmpty(&o.root))
	set.Func("cpuprofile", "", nonEmpty(&o.cpuProfile))
	set.BoolVar(&o.explain, "explain", false, "")
	set.BoolVar(&o.lines, "lines", false, "")
	set.BoolVar(&o.filter, "filter", false, "")
	set.BoolVar(&o.json, "json", false, "")
	for name, paths := range map[string]*[]string{"rules": &o.rules, "values": &o.values, "templates": &o.templates} {
		set.Func(name, "", func(text string) error {
			*paths = append(*paths, text)
			return nonEmpty(new(string))(text)
		})
	}
	set.BoolVar(&o.access.read, "allow-read", false, "")
	set.Func("allow-net", "", o.access.addHost)
	set.BoolVar(&o.help, "help", false, "")
	set.BoolVar(&o.help, "h", false, "")
	set.BoolVar(&o.version, "version", false, "")
	o.limits = []pith.Option{intl.Enable()}
	set.Func("locale", "", func(text string) error {
		tag, err := language.Parse(text)
		if err != nil {
			return errors.New("want a language tag such as de-CH")
		}
		o.limits = append(o.limits, intl.WithLocale(tag))
		return nil
	})
	set.Func("timeout", "", func(text string) (err error) {
		if o.timeout, err = time.ParseDuration(text); err != nil || o.timeout < 0 {
			return errors.New("want a duration such as 500ms or 2s")
		}
		return nil
	})
	set.Func("max-memory", "", func(text string) error {
		bytes, err := parseSize(text)
		o.limits = append(o.limits, pith.WithMemoryLimit(bytes))
		return err
	})
	set.Func("max-steps", "", func(text string) error {
		n, err := strconv.ParseFloat(strings.ReplaceAll(text, "_", ""), 64)
		if err != nil || n < 0 || n != math.Trunc(n) || n >= math.MaxInt64 {
			return errors.New("want a whole number such as 1000000 or 1e6")
		}
		o.limits = append(o.limits, pith.WithStepLimit(int64(n)))
		return nil
	})
	return set
}

// nonEmpty refuses what an unset shell variable gives, which would pass for no flag.
func nonEmpty(target *string) func(string) error {
	return func(text string) error {
		if *target = text; text == "" {
			return errors.New("want a path")
		}
		return nil
	}
}

// flagSyntax tells a flag from an operand, which may be an expression such as -1 or -a * b.
var flagSyntax = regexp.MustCompile(`^--?[a-zA-Z][a-zA-Z-]*(=|$)`)

// parse takes flags before, between and after the operands.
func (o *options) parse(args []string) error {
	var flags, words []string
	set := o.flags()
	for i := 0; i < len(args); i++ {
		switch arg := args[i]; {
		case arg == "--":
			words, i = append(words, args[i+1:]...), len(args)
		case !flagSyntax.MatchString(arg):
			words = append(words, arg)
		default:
			flags = append(flags, arg)
			if takesValue(set.Lookup(strings.TrimLeft(arg, "-"))) && i+1 < len(args) {
				i++
				flags = append(flags, args[i])
			}
		}
	}
	if err := set.Parse(flags); err != nil {
		return usageError{err}
	}
	if len(words) > 0 {
		o.verb, o.operands = words[0], words[1:]
	}
	if o.help = o.help || o.verb == "help"; o.help || o.version {
		return nil
	}
	o.lines = o.lines || o.filter
	return o.validate(len(words) > 0)
}

func takesValue(f *flag.Flag) bool {
	if f == nil {
		return false
	}
	_, isSwitch := f.Value.(interface{ IsBoolFlag() bool })
	return !isSwitch
}

func (o *options) validate(hasVerb bool) error {
	n := len(o.operands)
	switch {
	case hasVerb && o.verb != "eval" && o.verb != "run" && o.verb != "debug" && o.verb != "check":
		if isFile(o.verb) {
			return usageErrorf("unknown command %q; to run that file: pith run %s", o.verb, o.verb)
		}
		return usageErrorf("unknown command %q; the commands are eval, run, debug and check", o.verb)
	case o.verb == "eval" && n == 2 && isFile(o.operands[1]):
		return usageErrorf("eval takes one expression; to read that file, write --env %s", o.operands[1])
	case o.verb == "eval" && n != 1:
		return usageErrorf("eval takes one expression, in quotes, and got %d arguments", n)
	case o.verb == "run" && n != 1:
		return usageErrorf("run takes one file, and got %d", n)
	case o.verb == "debug" && n > 1:
		return usageErrorf("debug takes at most one file, and got %d", n)
	case o.verb != "run" && o.cpuProfile != "":
		return usageErrorf("--cpuprofile is an option of run")
	case o.verb == "check" && n == 0:
		return usageErrorf("check takes one or more files")
	case o.verb != "eval" && (o.env != "" || o.explain):
		return usageErrorf("--env and --explain are options of eval")
	case o.verb != "eval" && o.lines, o.lines && o.explain:
		return usageErrorf("--lines and --filter are options of eval, without --explain")
	case o.verb != "check" && (o.checksRules() || o.json):
		return usageErrorf("--rules, --values, --templates and --json are options of check")
	case o.verb == "check" && !o.checksRules() && (o.json || slices.ContainsFunc(o.operands, isConfig)):
		return usageErrorf("say where in the file the rules are, as in --rules 'rules.*.when'")
	case o.verb != "eval" && !o.checksRules() && (o.schema != "" || o.strict):
		return usageErrorf("--schema and --strict are options of eval, and of check with --rules")
	case o.lines && o.env == "" && o.schema == standardInput:
		return usageErrorf("only one of the records and --schema can be standard input")
	case o.env == standardInput && o.schema == standardInput:
		return usageErrorf("only one of --env and --schema can be standard input")
	case hasVerb && o.verb != "run" && o.verb != "debug" && (o.access.read || o.access.hosts != nil):
		return usageErrorf("--allow-read and --allow-net are options of run and the REPL")
	case o.verb == "eval" && o.root != "":
		return usageErrorf("an expression cannot import, so eval has no --root")
	}
	return nil
}

func (o *options) checksRules() bool { return len(o.rules)+len(o.values)+len(o.templates) > 0 }

// isConfig leaves out JSON, of which some is also a script.
func isConfig(file string) bool {
	return rulefile.Format(file) == "yaml" || rulefile.Format(file) == "toml"
}

var sizeUnits = map[string]float64{
	"": 1, "b": 1,
	"k": 1 << 10, "kib": 1 << 10, "kb": 1e3,
	"m": 1 << 20, "mib": 1 << 20, "mb": 1e6,
	"g": 1 << 30, "gib": 1 << 30, "gb": 1e9,
}

func parseSize(text string) (int64, error) {
	unit := strings.TrimLeft(text, "0123456789.")
	n, err := strconv.ParseFloat(strings.TrimSuffix(text, unit), 64)
	scale, known := sizeUnits[strings.ToLower(strings.TrimSpace(unit))]
	if err != nil || !known || n*scale >= math.MaxInt64 {
		return 0, errors.New("want a size such as 64MiB or 2GB")
	}
	return int64(math.Ceil(n * scale)), nil
}

func isFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && !info.IsDir()
}
