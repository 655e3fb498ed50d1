// What an ES module that stands for a CommonJS file imports.
export {loadFile as load} from "#require";

// defaultOf is the default import as tsc has it, with esModuleInterop.
export const defaultOf = exports => exports?.__esModule ? exports.default : exports;

export function need(exports, name, place) {
  if (!(name in Object(exports))) throw new SyntaxError(`${place} has no export named "${name}"`);
  return exports[name];
}

export function pick(exports, name) {
  try {
    return Object.hasOwn(exports, name) ? exports[name] : undefined;
  } catch {
    return undefined; // a getter that throws spoils only its own name
  }
}
