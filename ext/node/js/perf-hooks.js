export const {performance, Performance, PerformanceEntry, PerformanceMark, PerformanceMeasure} = globalThis;
