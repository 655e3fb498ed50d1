package limits

// Workloads are scripts whose cost should be proportional to the global n.
var Workloads = map[string]string{
	"parsing":         `Function(Array.from({length: n / 10}, (_, i) => 'function f' + i + '(a) { let b = a.c + 1; return [b, "d"] }').join('\n'))`,
	"appending":       `let s = ''; for (let i = 0; i < n; i++) s += i; s.indexOf('!')`,
	"append and use":  `let s = ''; for (let i = 0; i < n; i++) { s += 'é' + i; s.charCodeAt(s.length - 1) }`,
	"push":            `const a = []; for (let i = 0; i < n; i++) a.push(i)`,
	"queue":           `const a = Array.from({length: n}); for (let i = 0; i < 2 * n; i++) a.push(a.shift())`,
	"object as map":   `const o = {}; for (let i = 0; i < n; i++) { o['k' + i] = i; if (i % 2) delete o['k' + (i >> 1)] } Object.keys(o)`,
	"sparse array":    `const a = []; for (let i = 0; i < n; i++) { a[i * 2000] = i; if (i % 2) delete a[(i >> 1) * 2000] } for (const k in a);`,
	"spaced keys":     `const o = {}; for (let i = 0; i < 4 * n; i++) o[i * 1000] = i`,
	"growing length":  `const a = []; for (let i = 0; i < 4 * n; i++) { a.length = i + 1; a[i] = i }`,
	"stripping words": `let s = 'word '.repeat(n); while (s) s = s.replace(/^\w+ /, '')`,
	"Map":             `const m = new Map; for (let i = 0; i < n; i++) { m.set('k' + i, i); if (i % 2) m.delete(m.keys().next().value) }`,
	"JSON":            `JSON.parse(JSON.stringify(Array.from({length: n / 2}, (_, id) => ({id, name: 'é' + id, tags: [id]}))))`,
	"global replace":  `'some words, '.repeat(n).replace(/(\w+) /g, '$1-').replace(/,/g, c => c + c).replaceAll('-', '')`,
	"promises":        `(async () => { for (let i = 0; i < n; i++) await Promise.all([i, Promise.resolve(i)]) })()`,
	"errors":          `for (let i = 0; i < n / 10; i++) try { null[i] } catch (e) { e.stack }`,
}
