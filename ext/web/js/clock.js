import {monotonic} from "#go/time";

const start = monotonic();

export const timeOrigin = Date.now();

export const now = () => Math.round((monotonic() - start) * 10) / 10;
