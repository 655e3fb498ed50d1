import go from "#go";

const ofKind = kind => value => go.kindOf(value) === kind;

// accepts tests for internal slots by calling a method that needs them.
const accepts = (kind, method) => value => {
  if (go.kindOf(value) !== kind) return false;
  try {
    method.call(value);
    return true;
  } catch {
    return false;
  }
};

const tagged = (kind, tag) => value => go.kindOf(value) === kind && tag.test(value[Symbol.toStringTag]);
const typedArrayName = Object.getOwnPropertyDescriptor(Object.getPrototypeOf(Uint8Array.prototype), Symbol.toStringTag).get;

const types = {
  isAnyArrayBuffer: value => go.kindOf(value).endsWith("ArrayBuffer"),
  isArrayBufferView: ArrayBuffer.isView,
  isArgumentsObject: ofKind("Arguments"),
  isBoxedPrimitive: ofKind("Boxed"),
  isGeneratorObject: ofKind("Generator"),
  isModuleNamespaceObject: ofKind("Module"),
  isNativeError: ofKind("Error"),
  isAsyncFunction: tagged("Function", /^Async/),
  isGeneratorFunction: tagged("Function", /Generator/),
  isMapIterator: tagged("other", /^Map Iterator$/),
  isSetIterator: tagged("other", /^Set Iterator$/),
  isWeakMap: accepts("other", WeakMap.prototype.has),
  isWeakSet: accepts("other", WeakSet.prototype.has),
  isExternal: () => false,
  isKeyObject: value => value?.[Symbol.toStringTag] === "KeyObject",
  isCryptoKey: value => value?.[Symbol.toStringTag] === "CryptoKey",
};

for (const kind of "ArrayBuffer SharedArrayBuffer DataView TypedArray Date Map Set Promise Proxy RegExp".split(" ")) {
  types["is" + kind] = ofKind(kind);
}
for (const Box of [Boolean, Number, String, Symbol, BigInt]) types[`is${Box.name}Object`] = accepts("Boxed", Box.prototype.valueOf);
for (const type of "Int8 Uint8 Uint8Clamped Int16 Uint16 Int32 Uint32 Float16 Float32 Float64 BigInt64 BigUint64".split(" ")) {
  types[`is${type}Array`] = value => typedArrayName.call(value) === type + "Array";
}

export default types;
