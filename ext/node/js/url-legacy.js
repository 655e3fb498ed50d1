// url.parse, format and resolve, which are older than the URL Standard and more lenient.
import {checkString, coded, wrongType} from "#errors";
import querystring from "#querystring";

const hasSlashes = protocol => /^(https?|ftp|gopher|file|wss?):$/.test(protocol);

export function Url() {
  for (const part of "protocol slashes auth host port hostname hash search query pathname path href".split(" ")) this[part] = null;
}

// takeHost fills in the authority that rest starts with, and returns what follows it.
function takeHost(url, rest, text) {
  const at = rest.slice(0, rest.search(/[/?#]|$/)).lastIndexOf("@");
  if (at >= 0) url.auth = decodeURIComponent(rest.slice(0, at));
  rest = rest.slice(at + 1);
  const end = rest.search(/[/?#\s"%';<>\\^`{|}]|$/), port = /:(\d*)$/.exec(rest.slice(0, end));
  let name = rest.slice(0, port?.index ?? end).toLowerCase();
  if (/[^\0-\x7f]/.test(name)) name = URL.parse("http://" + name)?.hostname;
  if (name === undefined || name.includes(":") && !/^\[.*]$/.test(name)) throw coded(TypeError, "ERR_INVALID_URL", "Invalid URL", {input: text});
  url.port = port?.[1] || null;
  url.host = name + (url.port ? ":" + url.port : "");
  url.hostname = name.replace(/^\[(.*)]$/, "$1");
  return rest.slice(end);
}

Url.prototype.parse = function (text, parsesQuery = false, slashesDenoteHost = false) {
  let rest = checkString(text, "url").trim().replace(/^[^?#]*/, start => start.replaceAll("\\", "/"));
  const protocol = this.protocol = /^[a-z\d.+-]+:/i.exec(rest)?.[0].toLowerCase() ?? null;
  rest = rest.slice(protocol?.length ?? 0);
  if (protocol !== "javascript:") {
    if (rest.startsWith("//") && (protocol || slashesDenoteHost || /^\/\/[^@/]+@[^@/]/.test(rest))) {
      this.slashes = true;
      rest = rest.slice(2);
    }
    if (this.slashes || protocol && !hasSlashes(protocol)) rest = takeHost(this, rest, text);
    rest = rest.replace(/[\t\n\r "'<>\\^`{|}]/g, char => char === "'" ? "%27" : encodeURIComponent(char));
  }
  const [, pathname, search = null, hash = null] = /^([^?#]*)(\?[^#]*)?(#.*)?$/s.exec(rest);
  this.hash = hash;
  this.search = search;
  this.query = parsesQuery ? querystring.parse(search?.slice(1)) : search?.slice(1) ?? null;
  this.pathname = pathname || (hasSlashes(protocol) && this.hostname ? "/" : null);
  if (this.pathname || search) this.path = (this.pathname ?? "") + (search ?? "");
  this.href = this.format();
  return this;
};

Url.prototype.format = function () {
  const prefixed = (mark, text) => !text || text.startsWith(mark) ? text || "" : mark + text;
  const protocol = !this.protocol || this.protocol.endsWith(":") ? this.protocol || "" : this.protocol + ":";
  let host = this.host || "", pathname = (this.pathname || "").replace(/[?#]/g, encodeURIComponent);
  if (!host && this.hostname) host = (/^[^[].*:|^:/.test(this.hostname) ? `[${this.hostname}]` : this.hostname) + (this.port ? ":" + this.port : "");
  if (host && this.auth) host = `${encodeURIComponent(this.auth).replaceAll("%3A", ":")}@${host}`;
  if (this.slashes || hasSlashes(protocol) && (host || protocol === "file:")) {
    host = "//" + host;
    pathname = prefixed("/", pathname);
  }
  const search = prefixed("?", this.search || querystring.stringify(this.query)).replaceAll("#", "%23");
  return protocol + host + pathname + search + prefixed("#", this.hash);
};

Url.prototype.resolve = function (to) { return resolve(this.format(), to); };

export const parse = (url, parsesQuery, slashesDenoteHost) => url instanceof Url ? url : new Url().parse(url, parsesQuery, slashesDenoteHost);

export function format(url, {auth = true, fragment = true, search = true} = {}) {
  if (typeof url === "string") return parse(url).href;
  if (typeof url !== "object" || url === null) throw wrongType("urlObject", "one of type object or string", url);
  if (!(url instanceof URL)) return Url.prototype.format.call(url);
  return Object.assign(new URL(url), auth || {username: "", password: ""}, fragment || {hash: ""}, search || {search: ""}).href;
}

export function resolve(from, to) {
  const whole = URL.parse(to) ?? URL.parse(to, from);
  if (whole) return whole.href;
  // Both are relative. A deep imaginary base shows how far up the result leads.
  const depth = (from + to).split("..").length, base = "relative://" + "/\x7f".repeat(depth) + "/";
  const rest = new URL(to, new URL(from, base)).href.slice("relative:".length);
  if (from.startsWith("//") || to.startsWith("//")) return rest;
  if (from.startsWith("/") || to.startsWith("/")) return rest.slice(2);
  const [kept] = /^(\/%7F)*/.exec(rest.slice(2));
  return "../".repeat(depth - kept.length / 4) + rest.slice(kept.length + 3);
}
