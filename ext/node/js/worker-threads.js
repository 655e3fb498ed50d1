// There is one thread.
export const {MessageChannel, MessagePort} = globalThis;
export const isMainThread = true, threadId = 0, parentPort = null, workerData = null;

// These matter only to what is sent to another thread.
export function markAsUncloneable() {}
export function markAsUntransferable() {}
