import _ from "lodash";

export default async () => [_.chunk([1, 2, 3], 2), _.isBuffer(Buffer.of(1)), _.isTypedArray(new Int8Array()), _.kebabCase("fooBar")];
