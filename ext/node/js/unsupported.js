// Stand-ins for what Node.js has and pith has not: they can be imported, and throw by name when used.
import {unsupported} from "#errors";

function standInFunction(name, label) {
  const standIn = function () {
    const error = unsupported(label);
    Error.captureStackTrace(error, standIn); // so that it is placed at the caller
    throw error;
  };
  return Object.defineProperty(standIn, "name", {value: name});
}

// Clients such as Supabase's want the class as they start, whether or not they connect.
export const WebSocket = standInFunction("WebSocket", "WebSocket");

// Packages take members of these as they load, so a member is a stand-in too. It throws when it is called, listed or converted.
function standInObject(label) {
  const refuse = () => { throw unsupported(label); };
  return new Proxy(refuse, {
    get(_, key) {
      if (key === Symbol.toPrimitive || key === Symbol.iterator) return refuse;
      return typeof key === "symbol" || key === "then" || key === "__esModule" ? undefined : standInObject(`${label}.${key}`);
    },
    ownKeys: refuse,
    has: refuse,
  });
}

// complete returns a module's exports: its default export or else its named ones, and a stand-in for each name that it lacks.
export function complete(module, namespace, names) {
  const exports = namespace?.default ?? {...namespace};
  for (const entry of names.split(" ")) {
    const isObject = entry.endsWith("!"), name = isObject ? entry.slice(0, -1) : entry;
    if (name === "" || name in exports) continue;
    const label = `node:${module}'s ${name}`;
    exports[name] = isObject ? standInObject(label) : standInFunction(name, label);
  }
  return exports;
}
