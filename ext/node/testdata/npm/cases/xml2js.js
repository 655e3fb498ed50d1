import {Builder, parseStringPromise} from "xml2js";

export default async () => new Builder().buildObject(await parseStringPromise('<a x="1"><b>2</b></a>'));
