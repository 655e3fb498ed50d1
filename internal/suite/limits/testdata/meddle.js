// meddler returns a function that calls a random built-in on small, odd values. Its
// arguments change the operands in the middle of the call, from callbacks, conversions
// and traps. Whatever comes out is used again, and leak hears of a value that has no type.
function meddler(seed, functions, leak) {
	// Script may break any built-in, so only these are relied on.
	const {apply, construct, defineProperty, deleteProperty, getPrototypeOf, setPrototypeOf} = Reflect, {imul} = Math, {freeze} = Object;
	const {resize, transfer} = ArrayBuffer.prototype;
	let state = seed * 7919 + 1, depth = 0, operands = [];
	const random = n => ((state = imul(state, 1103515245) + 12345 | 0) >>> 8) % n;
	const pick = list => list[random(list.length)];
	const seen = v => (typeof v === 'undefined' && v !== undefined ? leak() : v);

	const buffer = () => new ArrayBuffer(32, {maxByteLength: 64});
	const makers = [
		() => [3, 1, 2], () => [, 1, , 'b', {}, , 2], () => new Array(40).fill(0.5, 9), () => [[1, , 2], ['a', [, 3]]], () => Object.assign([], {2000: 1}),
		() => ({a: 1, 1: 2, length: 3}), () => Object.assign(new String('ab'), {4: 1}), () => Function('a', 'b', 'return arguments')(1, 2, 3),
		() => new Uint8Array(buffer()), () => new Float64Array(buffer(), 8, 2), () => new BigInt64Array(buffer()), () => new DataView(buffer(), 4), buffer,
		() => new Int32Array(new SharedArrayBuffer(16)), () => new Map([[1, 2], ['a', [1]], [NaN, 3]]), () => new Set([1, 'a', 2, 3]),
		() => new WeakMap, () => new WeakSet, () => new Date(1e12), () => /(?<x>a)|(b)?/dg, () => /\W|/uy, () => new AggregateError([1], 'e'),
		() => Promise.resolve(meddling()), () => new DisposableStack, () => new AsyncDisposableStack, () => new TextDecoder, () => new TextEncoder,
		() => (function* () { try { for (let i = 0; i < 4; i++) yield meddle() } finally { meddle() } })(),
		() => (async function* () { yield meddle(); yield* [1, 2] })(), () => [1, , 3].values().map(meddle), () => 'aba'.matchAll(/a/g),
		() => pick(pool).entries(), () => 'a,b é\ud800$1$<x>', () => 'ab'.repeat(150) + random(9), () => '{"a":[1,{"b":2}],"c":3}',
		() => new Proxy(Object(pick(pool)), new Proxy({}, {get: () => void meddle()})), () => Object.create(Object(pick(pool))),
	];
	const primitives = [undefined, null, true, 0, -0, 1, 2, 3, 5, 8, 33, -1, -3, 1.5, NaN, 2n, '', 'a', 'length', Symbol.iterator];
	const changes = [
		o => { o.length = random(4) }, o => { o.length += 9 }, o => { o[random(50)] = pick(primitives) }, o => deleteProperty(o, random(4)),
		o => apply(resize, o.buffer ?? o, [random(65)]), o => apply(transfer, o.buffer ?? o, []), o => o.clear(), o => o.shift(), o => o.next(), o => o.return(),
		o => { o.lastIndex = random(9) }, o => o.compile('(.)(.)(.)', 'g'), o => setPrototypeOf(o, random(2) ? null : Object(pick(pool))), freeze,
		o => defineProperty(o, random(4), {get: meddle, set: meddle, configurable: true}),
		o => defineProperty(o, 'constructor', {value: {[Symbol.species]: function () { return meddle(), pick(pool) }}, configurable: true}),
		o => { o.exec = meddle }, () => new ArrayBuffer(1 << 19), call,
	];
	function meddle(a, b) {
		seen(a), seen(b);
		if (depth++ < 3 && random(2)) attempt(() => pick(changes)(random(4) ? pick(operands) : pick(pool)));
		depth--;
		return random(4) ? pick(primitives) : pick(pool);
	}
	const meddling = () => ({valueOf: meddle, toString: meddle, toJSON: meddle, then: meddle, has: meddle, size: 2, keys: () => [1, 2].values().map(meddle)});
	const argument = () => pick([() => pick(primitives), () => random(6), () => pick(pool), () => meddle, meddling])();
	function attempt(action) {
		try { return seen(action()) } catch { return undefined }
	}
	function heirOf(holder) {
		for (let i = 0; i < 60; i++) {
			const v = attempt(i < 20 ? () => pick(pool) : pick(makers));
			if (attempt(() => getPrototypeOf(Object(v)) === holder || getPrototypeOf(getPrototypeOf(Object(v))) === holder)) return v;
		}
		return typeof holder === 'function' ? holder : pick(pool);
	}
	function call() {
		const {f, holder} = pick(functions), receiver = random(5) ? heirOf(holder) : pick(pool), args = [];
		for (let n = random(4); n > 0; n--) args[args.length] = argument();
		operands = [receiver, receiver, args[0]];
		const result = attempt(() => (random(8) ? apply(f, receiver, args) : construct(f, args)));
		attempt(() => { for (let i = 0; i < 8; i++) seen(result?.[i]), seen(receiver[i]) });
		// Functions and prototypes stay out, or soon nothing would work.
		const usable = typeof result !== 'function' && result != null && !attempt(() => Object.hasOwn(result, 'constructor'));
		pool[random(pool.length)] = usable && random(2) ? result : attempt(pick(makers));
	}
	const pool = [[], {}];
	while (pool.length < 12) pool.push(attempt(pick(makers)));
	return () => { depth = 0; call() };
}
