import debug from "debug";

export default async () => {
  const lines = [], log = debug("app");
  debug.enable("app");
  log.log = text => lines.push(text.replace(/^\S+ /, ""));
  log("got %o", {a: [1]});
  return lines;
};
