// Domains, as the packages that parse URLs for themselves convert them.
import go from "#go";
import {checkString} from "#errors";

const eachLabel = (pattern, convert) => text => {
  const domain = checkString(text, "input").slice(text.indexOf("@") + 1);
  const labels = domain.split(/[.\u3002\uff0e\uff61]/).map(label => pattern.test(label) ? convert(label) : label);
  return text.slice(0, text.indexOf("@") + 1) + labels.join(".");
};

export const toASCII = eachLabel(/[^\0-\x7f]/, label => go.punycode(label, true));
export const toUnicode = eachLabel(/^xn--/, label => go.punycode(label.toLowerCase(), false));

export const ucs2 = {
  decode: text => Array.from(text, character => character.codePointAt(0)),
  encode: points => points.map(point => String.fromCodePoint(point)).join(""),
};
