// Turns sweep.js to ext/web, whose functions are JavaScript.

const filled = (target, value) => { for (let i = 0; i < 64; i++) target.append('a' + i % 8, value); return target };
const endlessStream = () => new ReadableStream({pull: c => c.enqueue(new Uint8Array(size))});
const controllerOf = (Stream, type) => { let found; new Stream({type, start(c) { found = c }}); return found };

samples.splice(0, Infinity,
	() => new URL('http://a/' + longText()),
	() => filled(new URLSearchParams, 'é '.repeat(256)),
	() => filled(new Headers, longText()),
	() => filled(new FormData, new Blob([longText()])),
	() => new File([longText()], 'a'),
	() => new Request('http://a', {method: 'POST', body: endlessStream(), duplex: 'half'}),
	() => new Response(longText()),
	endlessStream,
	() => endlessStream().getReader(),
	() => new Blob([longText()]).stream().getReader({mode: 'byob'}),
	() => new WritableStream,
	() => new CompressionStream('gzip').writable.getWriter(),
	() => controllerOf(ReadableStream),
	() => controllerOf(ReadableStream, 'bytes'),
	() => controllerOf(TransformStream),
	() => new AbortController,
	() => new AbortController().signal,
	() => new CustomEvent(longText()),
	() => new MessageChannel().port1,
	() => performance,
	() => crypto,
	() => crypto.subtle,
);
kinds.splice(0, Infinity, ...samples.map(make => Object.create(Object.getPrototypeOf(make()))));

// webFunctions lists the globals of the names that are functions, and their members.
function webFunctions(names) {
	const found = [];
	const members = (holder, name) => {
		for (const key of Object.getOwnPropertyNames(holder)) {
			const {value, get, set} = Reflect.getOwnPropertyDescriptor(holder, key);
			for (const f of [value, get, set]) if (typeof f === 'function' && key !== 'constructor') found.push({name: `${name}.${key}`, f, holder});
		}
	};
	for (const name of names) {
		const f = globalThis[name];
		if (typeof f !== 'function') continue;
		found.push({name, f});
		members(f, name);
		members(f.prototype ?? {}, name + '.prototype');
	}
	return found;
}
