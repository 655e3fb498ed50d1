import {File, contentsOf, isBlob} from "#blob";
import {concat, decodeText, encodeText} from "#bytes";
import {newBoundary, parseMultipart} from "#go/multipart";
import {expose, invalidType, iterablePairs, need, usv} from "#idl";
import {allValues, firstValue, indexOfName, removePairs, setPair} from "#pairs";
import {parseForm} from "#search-params";

let listOf;

export let isFormData;

function entryValue(value, filename, count) {
  if (!isBlob(value)) {
    if (count > 2) throw invalidType("a value with a file name must be a Blob");
    return usv(value);
  }
  const isFile = value instanceof File;
  if (isFile && filename === undefined) return value;
  return new File([value], filename === undefined ? "blob" : filename, {type: value.type, lastModified: isFile ? value.lastModified : undefined});
}

export class FormData {
  #list = [];

  constructor(form = undefined) {
    if (form !== undefined) throw invalidType("there are no form elements to make a FormData of");
  }

  append(name, value, filename = undefined) {
    need(arguments.length, 2, "append");
    this.#list.push(usv(name), entryValue(value, filename, arguments.length));
  }

  delete(name) {
    need(arguments.length, 1, "delete");
    removePairs(this.#list, usv(name));
  }

  get(name) {
    need(arguments.length, 1, "get");
    return firstValue(this.#list, usv(name));
  }

  getAll(name) {
    need(arguments.length, 1, "getAll");
    return allValues(this.#list, usv(name));
  }

  has(name) {
    need(arguments.length, 1, "has");
    return indexOfName(this.#list, usv(name)) >= 0;
  }

  set(name, value, filename = undefined) {
    need(arguments.length, 2, "set");
    setPair(this.#list, usv(name), entryValue(value, filename, arguments.length));
  }

  static {
    isFormData = value => #list in value;
    listOf = form => form.#list;
  }
}

iterablePairs(FormData, listOf);
expose(FormData);

const crlf = text => text.replace(/\r\n?|\n/g, "\r\n");
const quote = text => `"${text.replace(/["\r\n]/g, encodeURIComponent)}"`;
const unquote = text => text.replace(/%(22|0D|0A)/gi, decodeURIComponent);

// Returns the bytes and the type of form as multipart/form-data.
export function encodeFormData(form) {
  const boundary = newBoundary(), list = listOf(form), parts = [];
  for (let i = 0; i < list.length; i += 2) {
    const head = `--${boundary}\r\nContent-Disposition: form-data; name=${quote(crlf(list[i]))}`, value = list[i + 1];
    if (typeof value === "string") {
      parts.push(encodeText(`${head}\r\n\r\n${crlf(value)}\r\n`));
    } else {
      const fileHead = `${head}; filename=${quote(value.name)}\r\nContent-Type: ${value.type || "application/octet-stream"}\r\n\r\n`;
      parts.push(encodeText(fileHead), contentsOf(value), encodeText("\r\n"));
    }
  }
  parts.push(encodeText(`--${boundary}--\r\n`));
  return {bytes: concat(parts), type: "multipart/form-data; boundary=" + boundary};
}

export function decodeFormData(bytes, type) {
  const form = new FormData(), list = listOf(form), essence = type.split(";", 1)[0].trim().toLowerCase();
  if (essence === "application/x-www-form-urlencoded") {
    for (const text of parseForm(decodeText(bytes, true))) list.push(text);
  } else if (essence === "multipart/form-data") {
    for (const {name, filename, type: partType, data} of parseMultipart(bytes, type)) {
      list.push(unquote(name), filename === null ? decodeText(data, true) : new File([data], unquote(filename), {type: partType}));
    }
  } else {
    throw new TypeError('the Content-Type is neither "multipart/form-data" nor "application/x-www-form-urlencoded"');
  }
  return form;
}
