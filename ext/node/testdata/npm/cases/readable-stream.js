import {Readable} from "readable-stream";

export default async () => Readable.from([1, 2, 3]).map(n => n * 2).toArray();
