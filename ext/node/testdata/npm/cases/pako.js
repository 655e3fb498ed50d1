import {deflate, inflate} from "pako";

export default async () => [[...deflate("aaaaaaaaab")], inflate(deflate("hello")).length];
