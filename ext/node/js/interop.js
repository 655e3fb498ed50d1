// What an ES module that stands for a CommonJS file imports.
export {loadFile as load} from "#require";

export function pick(exports, name) {
  try {
    return Object.hasOwn(exports, name) ? exports[name] : undefined;
  } catch {
    return undefined; // a getter that throws spoils only its own name
  }
}
