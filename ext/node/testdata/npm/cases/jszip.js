import Zip from "jszip";

export default async () => (await Zip.loadAsync(await new Zip().file("a.txt", "héllo").generateAsync({type: "nodebuffer", compression: "DEFLATE"}))).file("a.txt").async("string");
