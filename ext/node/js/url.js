import go from "#go";
import {checkString, coded, wrongType} from "#errors";
import path from "#path";

export {Url, format, parse, resolve} from "#url-legacy";

export const {URL, URLSearchParams} = globalThis;

export function fileURLToPath(url) {
  if (typeof url === "string") url = new URL(url);
  if (typeof url?.href !== "string") throw wrongType("path", "of type string or an instance of URL", url);
  if (url.protocol !== "file:") throw coded(TypeError, "ERR_INVALID_URL_SCHEME", "The URL must be of scheme file");
  if (url.hostname !== "") throw coded(TypeError, "ERR_INVALID_FILE_URL_HOST", 'File URL host must be "localhost" or empty on linux');
  if (/%2f/i.test(url.pathname)) throw coded(TypeError, "ERR_INVALID_FILE_URL_PATH", "File URL path must not include encoded / characters");
  return decodeURIComponent(url.pathname);
}

export function pathToFileURL(file) {
  const whole = path.resolve(checkString(file, "path")), slash = file.endsWith("/") && whole !== "/" ? "/" : "";
  return new URL("file://" + whole.replace(/[%\\?#\t\n\r ]/g, encodeURIComponent) + slash);
}

export const domainToASCII = domain => URL.parse(`http://${domain}`)?.hostname ?? "";
export const domainToUnicode = domain => go.builtin("punycode").toUnicode(domainToASCII(domain));

export function urlToHttpOptions(url) {
  const {protocol, hash, search, pathname, href, port, username, password} = url;
  const options = {__proto__: null, protocol, hostname: url.hostname.replace(/^\[|]$/g, ""), hash, search, pathname, path: pathname + search, href};
  if (port !== "") options.port = Number(port);
  if (username || password) options.auth = `${decodeURIComponent(username)}:${decodeURIComponent(password)}`;
  return options;
}
