import {parse} from "csv-parse";
import {Readable} from "node:stream";

export default async () => Array.fromAsync(Readable.from(["a,b\n1,", "é\n3,4\n"]).pipe(parse({columns: true})));
