import C from "crypto-js";

export default async () => [`${C.SHA256("a")}`, C.AES.decrypt(`${C.AES.encrypt("hi", "k")}`, "k").toString(C.enc.Utf8)];
