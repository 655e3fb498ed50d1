// The sweep's view of a runtime: its built-in functions, and what to call them with.

// samples makes an extreme instance of each kind of built-in object. The
// prototypes that no global leads to are found through them.
const size = 2 ** 16;
const count = (n, f = i => i) => Array.from({length: n}, (_, i) => f(i));
const wrapped = (n, f, x) => { while (n--) x = f(x); return x };
const longText = () => 'ab '.repeat(size);
const samples = [
	longText,
	() => 'é\u0301Σ\ud800'.repeat(size),
	() => 2 ** 53 - 1,
	() => 1n << 200000n,
	() => true,
	() => Symbol(longText()),
	() => new Array(size).fill(1.5),
	() => new Array(2 ** 32 - 1),
	() => new Uint8Array(size),
	() => new Float64Array(size),
	() => new BigInt64Array(new SharedArrayBuffer(size)),
	() => new ArrayBuffer(size, {maxByteLength: 2 ** 39}),
	() => new SharedArrayBuffer(size, {maxByteLength: 2 ** 39}),
	() => new DataView(new ArrayBuffer(size)),
	() => new Map(count(4096, i => [i, i])),
	() => new Set(count(4096)),
	() => new WeakMap,
	() => new WeakSet,
	() => new WeakRef(samples),
	() => new FinalizationRegistry(isNaN),
	() => new Date(8.64e15),
	() => new Temporal.Duration(2 ** 32 - 1, 0, 0, 0, 0, 0, 2 ** 53 - 1),
	() => new Temporal.Instant(864n * 10n ** 19n),
	() => new Temporal.PlainDate(-271821, 4, 19),
	() => new Temporal.PlainDateTime(275760, 9, 13, 23, 59, 59),
	() => new Temporal.PlainMonthDay(2, 29),
	() => new Temporal.PlainTime(23, 59, 59, 999, 999, 999),
	() => new Temporal.PlainYearMonth(-271821, 4),
	() => new Temporal.ZonedDateTime(864n * 10n ** 19n, '+23:59'),
	() => /(?<x>.*)*\k<x>$!|/dg,
	() => new Error(longText()),
	() => new Promise(() => {}),
	() => new DisposableStack,
	() => new AsyncDisposableStack,
	() => new TextEncoder,
	() => new TextDecoder,
	...globalThis.semver ? [() => decimal('9'.repeat(999)), () => semver('1.0.0-' + 'a.'.repeat(120) + 'a')] : [],
	() => function recurse() { recurse() },
	() => function* () {},
	() => async function () {},
	() => async function* () {},
	() => (function* () { for (;;) yield })(),
	() => (async function* () { for (;;) yield })(),
	() => Array.prototype.keys.call({length: 2 ** 53 - 1}),
	() => Iterator.from({next: () => ({})}),
	() => Iterator.from({next: () => ({})}).drop(0),
	() => new Map().keys(),
	() => new Set().keys(),
	() => longText()[Symbol.iterator](),
	() => longText().matchAll(/(?:)/g),
	() => (function () { 'use strict'; return arguments })(),
];

const deepArray = Object.freeze(wrapped(13000, a => [a], []));
const deepProxy = wrapped(13000, target => new Proxy(target, {}), Object.freeze(function () {}));

// extremes makes the arguments, which are also receivers for generic methods.
const extremes = [
	() => undefined,
	() => -(2 ** 53),
	() => 2 ** 31,
	() => 2 ** 32 - 1,
	() => 2 ** 53 - 1,
	() => Infinity,
	() => 1e7,
	() => 1n << 200000n,
	longText,
	() => 'é\u0301Σ\ud800'.repeat(size),
	() => wrapped(12, s => s + s, '(['.repeat(32)),
	() => ({length: 2 ** 53 - 1, size: Infinity, raw: {length: 2 ** 53 - 1}, has: () => true, keys: () => ({next: () => ({})})}),
	() => new Array(2 ** 32 - 1),
	() => new Array(size).fill('ab'),
	() => wrapped(50, a => [a, a], []),
	() => deepArray,
	() => { const cycle = [1, 2]; return cycle[0] = cycle.cause = cycle },
	() => ({[Symbol.iterator]: () => ({next: () => ({value: [1, 1]})})}),
	() => new Uint8Array(size),
	() => deepProxy,
	() => { const p = new Proxy(function () {}, {get: () => p, getPrototypeOf: () => p, apply: () => p, construct: () => p, has: () => true}); return p },
	() => ({valueOf() { for (;;); }, toString() { return String(this) }}),
	() => x => x,
];

// builtIns lists every function that the globals and the samples lead to, with
// the object that has it.
function builtIns() {
	const found = [], seen = new Set;
	const native = f => typeof f === 'function' && Function.prototype.toString.call(f).includes('[native code]');
	const visit = (o, name, holder) => {
		if (Object(o) !== o || seen.has(o) || typeof o === 'function' && !native(o)) return;
		seen.add(o);
		if (typeof o === 'function') found.push({name, f: o, holder});
		for (const key of Reflect.ownKeys(o)) {
			const {value, get, set} = Reflect.getOwnPropertyDescriptor(o, key), path = `${name}.${key.description ?? key}`;
			queue.push([value, path, o], [get, 'get ' + path, o], [set, 'set ' + path, o]);
		}
		queue.push([Object.getPrototypeOf(o), name + '.__proto__']);
	};
	const queue = [[globalThis, 'globalThis']], drain = () => { while (queue.length) visit(...queue.shift()) };
	drain();
	for (const make of samples) {
		const prototype = Object.getPrototypeOf(make());
		queue.push([prototype, `%${prototype[Symbol.toStringTag]}%`]);
		drain();
	}
	return found;
}

const kinds = samples.map(make => Object.create(Object.getPrototypeOf(make())));

// callsOf returns the calls to make of one function, each as a function with a label.
function callsOf({f, holder = f}) {
	const values = extremes.map(make => make()), vast = values.find(v => v?.size === Infinity);
	const receivers = samples.filter((_, i) => Object.prototype.isPrototypeOf.call(holder, kinds[i])).map(make => make());
	// Whatever inherits from Object.prototype will do for it, but not all of them.
	if (receivers.length > 12) receivers.splice(0, Infinity, ...receivers.filter((_, i) => i % 6 === 0));
	receivers.push(receivers.length ? vast : holder);

	const calls = [];
	values.forEach((v, i) => {
		[[v, v, v, v], [1, v, v], [v, x => x], ['a', v], [vast, v, v]].forEach((args, shape) => {
			const add = (how, call) => calls.push(Object.assign(call, {label: `${how}, extreme ${i}, in arrangement ${shape}`}));
			receivers.forEach((receiver, r) => add('receiver ' + r, () => Reflect.apply(f, receiver, args)));
			if (shape === 0) add('as the receiver', () => Reflect.apply(f, v, [x => x, 2 ** 31]));
			if (Object.hasOwn(f, 'prototype') || f === Proxy) add('new', () => Reflect.construct(f, args));
		});
	});
	return calls;
}
