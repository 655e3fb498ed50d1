import {XMLParser} from "fast-xml-parser";

export default async () => new XMLParser({ignoreAttributes: false}).parse('<a x="1"><b>2</b><b>&lt;</b></a>');
