// The methods of a Buffer that read and write numbers.
import {checkInteger, checkType, coded, outOfRange} from "#errors";

function checkOffset(bytes, offset, size) {
  if (bytes[offset] !== undefined && bytes[offset + size - 1] !== undefined && typeof offset === "number") return;
  if (Math.floor(checkType(offset, "offset", "number")) !== offset) throw outOfRange("offset", "an integer", offset);
  if (bytes.length < size) throw coded(RangeError, "ERR_BUFFER_OUT_OF_BOUNDS", "Attempt to access memory outside buffer bounds");
  throw outOfRange("offset", `>= 0 and <= ${bytes.length - size}`, offset);
}

function checkRange(value, min, max) {
  if (value < min || value > max) throw outOfRange("value", `>= ${min} and <= ${max}`, value);
}

function readInteger(bytes, offset, size, isSigned, isLittle) {
  checkOffset(bytes, offset, size);
  let value = 0;
  for (let i = 0; i < size; i++) value = value * 256 + bytes[offset + (isLittle ? size - 1 - i : i)];
  return isSigned && value >= 2 ** (8 * size - 1) ? value - 2 ** (8 * size) : value;
}

function writeInteger(bytes, value, offset, size, isSigned, isLittle) {
  const min = isSigned ? -(2 ** (8 * size - 1)) : 0;
  checkRange(value = +value, min, min + 2 ** (8 * size) - 1);
  checkOffset(bytes, offset, size);
  value = Math.trunc(value);
  for (let i = 0; i < size; i++, value = Math.floor(value / 256)) bytes[offset + (isLittle ? i : size - 1 - i)] = value;
  return offset + size;
}

function viewAt(bytes, offset, size) {
  checkOffset(bytes, offset, size);
  return new DataView(bytes.buffer, bytes.byteOffset + offset, size);
}

const wide = [
  ["Float", "Float32", 4], ["Double", "Float64", 8],
  ["BigInt64", "BigInt64", 8, -(2n ** 63n), 2n ** 63n - 1n], ["BigUInt64", "BigUint64", 8, 0n, 2n ** 64n - 1n],
];

export function addNumberMethods(prototype) {
  const add = (name, read, write) => {
    const alias = name.replace("UInt", "Uint");
    prototype["read" + name] = prototype["read" + alias] = read;
    prototype["write" + name] = prototype["write" + alias] = write;
  };
  for (const order of ["BE", "LE"]) {
    const isLittle = order === "LE";
    for (const kind of ["UInt", "Int"]) {
      const isSigned = kind === "Int";
      for (const size of [1, 2, 4]) {
        add(kind + size * 8 + (size > 1 ? order : ""),
          function (offset = 0) { return readInteger(this, offset, size, isSigned, isLittle); },
          function (value, offset = 0) { return writeInteger(this, value, offset, size, isSigned, isLittle); });
      }
      add(kind + order,
        function (offset, size) { return readInteger(this, offset, checkInteger(size, "byteLength", 1, 6), isSigned, isLittle); },
        function (value, offset, size) { return writeInteger(this, value, offset, checkInteger(size, "byteLength", 1, 6), isSigned, isLittle); });
    }
    for (const [name, type, size, min, max] of wide) {
      const get = "get" + type, set = "set" + type;
      add(name + order,
        function (offset = 0) { return viewAt(this, offset, size)[get](0, isLittle); },
        function (value, offset = 0) {
          checkRange(value, min, max);
          viewAt(this, offset, size)[set](0, value, isLittle);
          return offset + size;
        });
    }
  }
}
