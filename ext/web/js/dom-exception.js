import {clone, constants, expose, isObject} from "#idl";

// The names that have a legacy code, which is one more than the index, and their constants.
const legacy = [
  ["IndexSizeError", "INDEX_SIZE"], [null, "DOMSTRING_SIZE"], ["HierarchyRequestError", "HIERARCHY_REQUEST"],
  ["WrongDocumentError", "WRONG_DOCUMENT"], ["InvalidCharacterError", "INVALID_CHARACTER"], [null, "NO_DATA_ALLOWED"],
  ["NoModificationAllowedError", "NO_MODIFICATION_ALLOWED"], ["NotFoundError", "NOT_FOUND"], ["NotSupportedError", "NOT_SUPPORTED"],
  ["InUseAttributeError", "INUSE_ATTRIBUTE"], ["InvalidStateError", "INVALID_STATE"], ["SyntaxError", "SYNTAX"],
  ["InvalidModificationError", "INVALID_MODIFICATION"], ["NamespaceError", "NAMESPACE"], ["InvalidAccessError", "INVALID_ACCESS"],
  [null, "VALIDATION"], ["TypeMismatchError", "TYPE_MISMATCH"], ["SecurityError", "SECURITY"], ["NetworkError", "NETWORK"],
  ["AbortError", "ABORT"], ["URLMismatchError", "URL_MISMATCH"], ["QuotaExceededError", "QUOTA_EXCEEDED"], ["TimeoutError", "TIMEOUT"],
  ["InvalidNodeTypeError", "INVALID_NODE_TYPE"], ["DataCloneError", "DATA_CLONE"],
];

export class DOMException extends Error {
  #name;
  #message;

  constructor(message = "", options = "Error") {
    message = `${message}`;
    const detailed = isObject(options); // {name, cause}, as in Node.js
    super(message, detailed ? options : undefined);
    this.#message = message;
    this.#name = `${detailed ? options.name ?? "Error" : options}`;
    // The host and the stack read an error's name without running a getter.
    Object.defineProperty(this, "name", {value: this.#name, writable: true, configurable: true});
  }

  get name() { return this.#name; }
  get message() { return this.#message; }
  get code() { return legacy.findIndex(([name]) => name === this.#name) + 1; }
  [clone]() { return Object.defineProperty(new DOMException(this.#message, this.#name), "stack", {value: this.stack}); }
}

expose(DOMException);
constants(DOMException, Object.fromEntries(legacy.map(([, constant], i) => [constant + "_ERR", i + 1])));
