// hider returns a function that calls f with operands whose getters, conversions, traps
// and callbacks give fresh values, to which script keeps no reference. Each such call
// is made once for every hook that it runs, and from that hook the next call starts.
// At the bottom of that recursion audit asks whether Go holds what a census misses.
function hider(track, audit) {
	const {apply, construct, ownKeys, deleteProperty} = Reflect, {isPrototypeOf} = Object.prototype;
	const maxHooks = 14, stop = new Error('enough');
	let call; // the one in progress

	const fresh = v => (call.label ? track(v, call.label) : v);
	function hook() {
		const mine = call;
		if (++mine.hooks > maxHooks) throw stop;
		if (mine.hooks !== mine.at) return;
		for (let i = 0; i < mine.filled.length; i++) empty(mine.filled[i]);
		descend();
		(call = mine).hooks = maxHooks;
		throw stop;
	}
	function empty(o) {
		if (o instanceof Map || o instanceof Set) o.clear();
		for (const key of ownKeys(o)) deleteProperty(o, key);
	}
	const filled = o => (call.filled.push(o), o);

	// The text converts to the number 2.
	const text = () => fresh('2'.padEnd(80));
	const convertible = () => fresh({toString: () => (hook(), text())});
	const callback = () => fresh(function (a, b) { fresh(a), fresh(b), a = b = null, hook(); return anything() });
	const anything = (target = function () {}.bind()) => fresh(new Proxy(target, traps));
	const traps = {
		get(target, key) {
			hook();
			if (key === Symbol.toPrimitive) return fresh(() => (hook(), text()));
			if (key === 'done') return ++call.turns % 3 === 0;
			return call.plain && typeof key === 'symbol' && key !== Symbol.iterator ? undefined : anything();
		},
		set: (target, key, value) => (fresh(value), value = null, hook(), true),
		has: (target, key) => (hook(), key !== 'get' && key !== 'set'),
		defineProperty: (target, key, d) => (fresh(key), key = null, empty(d), hook(), true),
		getOwnPropertyDescriptor: (target, key) => (hook(), Reflect.getOwnPropertyDescriptor(target, key) ?? {value: anything(), enumerable: true, configurable: true}),
		ownKeys: () => (hook(), ['length', text()]),
		getPrototypeOf: () => (hook(), anything()),
		apply: (target, self, args) => (empty(args), hook(), anything()),
		construct: (target, args) => (empty(args), hook(), anything()),
	};
	const list = () => filled([convertible(), filled([convertible(), anything()]), convertible()]);
	const record = () => filled({value: convertible(), a: convertible(), get writable() { return hook(), convertible() }, b: convertible()});
	function* generate() { for (let i = 0; i < 3; i++) hook(), yield list() }
	const failing = () => ({
		[Symbol.iterator]() { return this }, next: () => (hook(), {value: convertible()}), return: () => (hook(), {}),
	});
	const thrower = () => () => { throw convertible() };

	const kinds = [
		list, record, generate, convertible, () => 'a2'.padEnd(90), () => /(?<x>2)|a/g, () => new Date(0), () => new Uint8Array(2), () => new ArrayBuffer(2),
		() => filled(new Map([[convertible(), convertible()], [convertible(), 1]])), () => filled(new Set([convertible(), convertible()])),
		() => new WeakMap, () => new Promise(() => {}), () => new DataView(new ArrayBuffer(8)), () => 1, () => new Error,
		() => { const stack = new DisposableStack; stack.defer(callback()), stack.defer(thrower()); return stack },
		() => generate().map(callback()), () => generate().filter(() => false), () => generate().flatMap(callback()),
	];
	const arrangements = [
		() => [anything(), anything(), anything(), anything()],
		() => [convertible(), convertible(), convertible()],
		() => [callback(), anything()],
		() => [convertible(), callback()],
		() => [list(), callback(), record()],
		() => [anything({}), record(), record()],
		() => [record(), anything([]), convertible()],
		() => [generate(), callback()],
		() => [failing(), thrower()],
		() => [thrower()],
	];
	call = {filled: []};
	const examples = kinds.map(make => Object(make()));

	let waiting = [];
	function attempt({f, receiver, arrange, plain}, at, label) {
		const mine = call = {hooks: 0, turns: 0, filled: [], plain, at, label};
		try {
			if (receiver) apply(f, receiver(), arrange());
			else construct(f, arrange(), plain ? f : anything());
		} catch {}
		return mine.hooks;
	}
	function descend() {
		while (waiting.length) {
			const [how, at, label] = waiting.pop();
			if (attempt(how, at, label) >= at) return;
		}
		audit();
	}
	const flush = () => void (waiting.length && descend());

	function add({name, f, holder}) {
		const receivers = kinds.filter((_, i) => apply(isPrototypeOf, holder ?? {}, [examples[i]])).slice(0, 2);
		if (receivers.length && !name.includes('Symbol.prototype')) receivers.push(anything, convertible);
		else receivers.push(typeof holder === 'function' ? () => holder : anything);
		if (Object.hasOwn(f, 'prototype')) receivers.push(null);
		receivers.forEach((receiver, r) => arrangements.forEach((arrange, a) => {
			for (const plain of a === 0 || !receiver ? [false, true] : [true]) {
				const how = {f, receiver, arrange, plain};
				for (let at = Math.min(attempt(how), maxHooks); at > 0; at--) {
					waiting.push([how, at, `${name}: receiver ${r}, arrangement ${a}, hook ${at}`]);
				}
				if (waiting.length > 400) flush();
			}
		}));
	}
	return functions => { functions.forEach(add), flush() };
}

// instructions has syntax that runs script from within one instruction.
const instructions = [
	(a, b) => a + b, (a, b) => a < b, (a, b) => a * b, (a, b) => `${a}${b}`, (a, b) => a[b], (a, b, c) => a[b] = c, (a, b) => b in a,
	(a, b) => delete a[b], (a, b) => a instanceof b, a => ({...a}), (a, b) => { const {[b]: x, ...rest} = a }, a => [...a], a => Math.max(...a),
	a => { for (const x of a); }, a => { for (const x of a) throw x }, a => { for (const k in a); }, a => { const [x, y] = a },
	a => { class C extends a {} new C }, (a, b) => { using x = a, y = b }, (a, b) => { with (a) x = y }, (a, b) => import(a, b).catch(() => {}),
	a => (function* () { yield* a })().toArray(), async a => { for await (const x of a); }, async a => { const kept = a.x; await a; return kept },
	a => (async function* () { const kept = a.x; yield a; return kept })().next(), a => (async function* () { yield* a })().next(),
	async (a, b) => { await using x = a, y = b }, (a, b) => String.raw({raw: a}, b, b), (a, b) => Reflect.construct(a.bind(b, b), a),
	(a, b) => new Proxy(a, b).x, (a, b) => Object.keys(new Proxy(a, b)), (a, b, c) => Object.defineProperty(new Proxy(a, b), c, {}),
	(a, b) => { const {proxy, revoke} = Proxy.revocable(a.x, {get get() { return revoke(), b.y, b.z }}); proxy.x },
].map(f => ({name: String(f), f}));
