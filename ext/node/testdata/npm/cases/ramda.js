import * as R from "ramda";

export default async () => R.pipe(R.map(R.inc), R.groupBy(n => `${n % 2}`))([1, 2, 3]);
