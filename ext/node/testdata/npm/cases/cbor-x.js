import {decode, encode} from "cbor-x";

export default () => decode(encode({a: [1.5, "é".repeat(40)]}));
