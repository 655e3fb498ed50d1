import {PNG} from "pngjs";

const image = new PNG({width: 99, height: 99});
image.data.fill(7);
export default () => PNG.sync.read(PNG.sync.write(image)).data.equals(image.data);
