// util.parseArgs and util.parseEnv.
import {checkString, coded} from "#errors";

const refuse = (code, message) => { throw coded(TypeError, "ERR_PARSE_ARGS_" + code, message); };

function* tokensOf(args, options) {
  const longName = short => Object.keys(options).find(name => options[name].short === short) ?? short;
  const takesValue = name => Object.hasOwn(options, name) && options[name].type === "string";
  for (let next = 0, hasEnded = false; next < args.length;) {
    const index = next, arg = checkString(args[next++], "args");
    const option = (name, rawName, inline) => {
      const value = inline ?? (takesValue(name) && next < args.length ? args[next++] : undefined);
      return {kind: "option", name, rawName, index, value, inlineValue: value === undefined ? undefined : inline !== undefined};
    };
    if (hasEnded || arg === "-" || !arg.startsWith("-")) {
      yield {kind: "positional", index, value: arg};
    } else if (arg === "--") {
      hasEnded = true;
      yield {kind: "option-terminator", index};
    } else if (arg.startsWith("--")) {
      const at = arg.indexOf("=", 3), rawName = at < 0 ? arg : arg.slice(0, at);
      yield option(rawName.slice(2), rawName, at < 0 ? undefined : arg.slice(at + 1));
    } else {
      for (let i = 1, inline; i < arg.length && inline === undefined; i++) {
        const name = longName(arg[i]);
        yield option(name, "-" + arg[i], inline = takesValue(name) && arg.slice(i + 1) || undefined);
      }
    }
  }
}

function checkOption({name, rawName, value, inlineValue}, option) {
  if (!option) refuse("UNKNOWN_OPTION", `Unknown option '${rawName}'`);
  const both = `${option.short ? `-${option.short}, ` : ""}--${name}`;
  if (option.type === "string" && value === undefined) refuse("INVALID_OPTION_VALUE", `Option '${both} <value>' argument missing`);
  if (option.type !== "string" && value !== undefined) refuse("INVALID_OPTION_VALUE", `Option '${both}' does not take an argument`);
  if (!inlineValue && /^-./s.test(value)) refuse("INVALID_OPTION_VALUE", `Option '${rawName}' argument is ambiguous: write '--${name}=${value}'`);
}

export function parseArgs({args = process.argv.slice(2), options = {}, strict = true, allowPositionals = !strict, allowNegative = false, tokens = false} = {}) {
  const values = {__proto__: null}, positionals = [], all = [...tokensOf(args, options)];
  const optionOf = name => Object.hasOwn(options, name) ? options[name] : undefined;
  for (const token of all) {
    if (token.kind === "positional") {
      if (!allowPositionals) refuse("UNEXPECTED_POSITIONAL", `Unexpected argument '${token.value}'. This command does not take positional arguments`);
      positionals.push(token.value);
    } else if (token.kind === "option") {
      const isNegated = allowNegative && token.name.startsWith("no-") && token.value === undefined;
      if (isNegated) token.name = token.name.slice(3);
      if (strict) checkOption(token, optionOf(token.name));
      if (optionOf(token.name)?.multiple) (values[token.name] ??= []).push(token.value ?? !isNegated);
      else values[token.name] = token.value ?? !isNegated;
    }
  }
  for (const [name, option] of Object.entries(options)) if (option.default !== undefined) values[name] ??= option.default;
  return {values, positionals, ...tokens && {tokens: all}};
}

export function parseEnv(content) {
  const entries = checkString(content, "content").replaceAll("\r", "").matchAll(/^[ \t]*(?:export +)?([^\s=#]+)[ \t]*=[ \t]*(?:(["'`])([^]*?)\2|([^#\n]*))/gm);
  return Object.fromEntries(Array.from(entries, ([, name, mark, quoted, bare]) => [name, mark === '"' ? quoted.replaceAll("\\n", "\n") : quoted ?? bare.trim()]));
}
