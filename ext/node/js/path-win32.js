// Of Windows paths there is only what portable code asks for on any system.
import {checkString} from "#errors";

export const sep = "\\";
export const delimiter = ";";
export const isAbsolute = path => /^([a-z]:)?[\\/]/i.test(checkString(path, "path"));
