import {Buffer, toBuffer} from "#buffer-class";

export const buffer = async stream => Buffer.concat(await Array.fromAsync(stream, chunk => toBuffer(chunk)));
export const arrayBuffer = async stream => (await buffer(stream)).buffer;
export const blob = async stream => new Blob([await buffer(stream)]);
export const text = async stream => new TextDecoder().decode(await buffer(stream));
export const json = async stream => JSON.parse(await text(stream));
