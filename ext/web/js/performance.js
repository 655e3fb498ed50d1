import {now, timeOrigin} from "#clock";
import {DOMException} from "#dom-exception";
import {EventTarget} from "#event";
import {checkInternal, dictionary, expose, internal, isObject, need} from "#idl";

const {structuredClone} = globalThis;

let detailOf;

export class PerformanceEntry {
  #fields;
  #detail;

  constructor(token = undefined, fields = undefined, detail = null) {
    checkInternal(token);
    this.#fields = fields;
    this.#detail = structuredClone(detail);
  }

  get name() { return this.#fields.name; }
  get entryType() { return this.#fields.entryType; }
  get startTime() { return this.#fields.startTime; }
  get duration() { return this.#fields.duration; }
  toJSON() { return {...this.#fields, detail: this.#detail}; }

  static { detailOf = entry => entry.#detail; }
}

function timestamp(value) {
  value = +value;
  if (!(value >= 0 && value < Infinity)) throw new TypeError(`${value} is not a valid timestamp`);
  return value;
}

export class PerformanceMark extends PerformanceEntry {
  constructor(name, options = undefined) {
    need(arguments.length, 1, "mark");
    const {detail, startTime = now()} = dictionary(options, "a mark's options");
    super(internal, {name: `${name}`, entryType: "mark", startTime: timestamp(startTime), duration: 0}, detail);
  }

  get detail() { return detailOf(this); }
}

export class PerformanceMeasure extends PerformanceEntry {
  get detail() { return detailOf(this); }
}

const matches = (entry, name, type) => (name === undefined || entry.name === `${name}`) && (type === undefined || entry.entryType === `${type}`);

export class Performance extends EventTarget {
  #entries = [];

  constructor(token = undefined) {
    checkInternal(token);
    super();
  }

  get timeOrigin() { return timeOrigin; }
  now() { return now(); }
  toJSON() { return {timeOrigin}; }
  mark(...args) { return this.#record(new PerformanceMark(...args)); }

  measure(name, startOrOptions = undefined, endMark = undefined) {
    need(arguments.length, 1, "measure");
    let {detail, duration, end, start} = isObject(startOrOptions) ? startOrOptions : {start: startOrOptions ?? undefined};
    if (isObject(startOrOptions) && (start !== undefined || end !== undefined)) {
      if (endMark !== undefined) throw new TypeError("a measure with options cannot also have an end mark");
      if (start !== undefined && end !== undefined && duration !== undefined) throw new TypeError("a measure cannot have all of start, end and duration");
    }
    [start, end, duration] = [start, end ?? endMark, duration].map(mark => mark === undefined ? mark : this.#timeOf(mark));
    end ??= start !== undefined && duration !== undefined ? start + duration : now();
    start ??= duration === undefined ? 0 : end - duration;
    return this.#record(new PerformanceMeasure(internal, {name: `${name}`, entryType: "measure", startTime: start, duration: end - start}, detail));
  }

  getEntries() { return this.#select(); }
  getEntriesByName(name, type = undefined) { return this.#select(`${name}`, type); }
  getEntriesByType(type) { return this.#select(undefined, `${type}`); }
  clearMarks(name = undefined) { this.#entries = this.#entries.filter(entry => !matches(entry, name, "mark")); }
  clearMeasures(name = undefined) { this.#entries = this.#entries.filter(entry => !matches(entry, name, "measure")); }

  #record(entry) {
    this.#entries.push(entry);
    return entry;
  }

  #select(name, type) { return this.#entries.filter(entry => matches(entry, name, type)).sort((a, b) => a.startTime - b.startTime); }

  #timeOf(mark) {
    if (typeof mark === "number") return timestamp(mark);
    const entry = this.#entries.findLast(entry => matches(entry, mark, "mark"));
    if (entry === undefined) throw new DOMException(`there is no mark "${mark}"`, "SyntaxError");
    return entry.startTime;
  }
}

expose(PerformanceEntry, PerformanceMark, PerformanceMeasure, Performance);

export const performance = new Performance(internal);
