// File descriptors. A file is read whole when it is opened. 0 is empty, and 1 and 2 write where the console does.
import go from "#go";
import {Buffer, toBuffer} from "#buffer-class";
import {checkInteger, coded} from "#errors";

const files = new Map([0, 1, 2].map(fd => [fd, {bytes: Buffer.alloc(0), position: 0}]));
let lastDescriptor = 2;

const badDescriptor = syscall => coded(Error, "EBADF", `EBADF: bad file descriptor, ${syscall}`, {errno: -9, syscall});

export function fileOf(fd, syscall) {
  const file = files.get(checkInteger(fd, "fd"));
  if (file === undefined) throw badDescriptor(syscall);
  if (fd === 0 && syscall === "read") go.checkInput();
  return file;
}

export function adopt(path, bytes) {
  files.set(++lastDescriptor, {path, bytes, position: 0});
  return lastDescriptor;
}

export function close(fd) {
  fileOf(fd, "close");
  files.delete(fd);
}

export function read(fd, buffer, offset, length, position) {
  if (typeof offset === "object" && offset !== null) ({offset, length, position} = offset);
  const file = fileOf(fd, "read"), target = toBuffer(buffer, undefined, "buffer");
  offset = checkInteger(offset ?? 0, "offset", 0, target.length);
  length = checkInteger(length ?? target.length - offset, "length", 0, target.length - offset);
  const goesOn = !(position >= 0 && position !== null), start = Math.min(goesOn ? file.position : Number(position), file.bytes.length);
  const count = file.bytes.copy(target, offset, start, start + length);
  if (goesOn) file.position += count;
  return count;
}

export function readRest(fd) {
  const file = fileOf(fd, "read"), rest = Buffer.from(file.bytes.subarray(file.position));
  file.position = file.bytes.length;
  return rest;
}

export function write(fd, data, offset, lengthOrEncoding) {
  if (fd !== 1 && fd !== 2) throw badDescriptor("write");
  const bytes = typeof data === "string" ? toBuffer(data, lengthOrEncoding) : toBuffer(data).subarray(offset ?? 0).subarray(0, lengthOrEncoding ?? undefined);
  go.write(bytes, fd === 2);
  return bytes.length;
}
