// What the sweep needs to know of Intl. It follows sweep.js.

const longTag = 'de' + count(120, i => `-v${1000 + i}`).join('') + '-u-nu-adlm-co-phonebk';
const mostDigits = {minimumIntegerDigits: 21, minimumFractionDigits: 100};
const formatters = [
	() => new Intl.Locale(longTag),
	() => new Intl.Collator('ru', {numeric: true, caseFirst: 'upper', ignorePunctuation: true}),
	() => new Intl.DateTimeFormat('ar-u-ca-chinese', {dateStyle: 'full', timeStyle: 'full'}),
	() => new Intl.DisplayNames(longTag, {type: 'language'}),
	() => new Intl.DurationFormat(longTag, {style: 'digital'}),
	() => new Intl.ListFormat('es'),
	() => new Intl.NumberFormat(longTag, {style: 'currency', currency: 'EUR', currencyDisplay: 'name', ...mostDigits}),
	() => new Intl.NumberFormat('ja', {notation: 'compact'}),
	() => new Intl.PluralRules('ar', mostDigits),
	() => new Intl.RelativeTimeFormat(longTag),
	() => new Intl.Segmenter,
	() => new Intl.Segmenter('en', {granularity: 'sentence'}).segment('a.' + ' '.repeat(size)),
	() => new Intl.Segmenter('en', {granularity: 'word'}).segment('\u0301'.repeat(size))[Symbol.iterator](),
];
samples.push(...formatters);
kinds.push(...formatters.map(make => Object.create(Object.getPrototypeOf(make()))));
extremes.push(
	() => longTag,
	() => count(4096, i => 'en-x-' + i),
	() => '0.' + '9'.repeat(size),
	() => '1e-323',
	() => Number.MAX_VALUE,
	() => ({seconds: 2 ** 53 - 1, years: 2 ** 32 - 1}),
);

function intlBuiltIns() {
	const segments = Object.getPrototypeOf(new Intl.Segmenter().segment(''));
	const found = builtIns().filter(({name, holder}) => /Intl|Locale|locale|Segmenter/.test(name) || holder === segments);
	for (const formatter of formatters.map(make => make())) {
		for (const key of ['format', 'compare']) {
			if (formatter[key]?.name === '') found.push({name: `${formatter[Symbol.toStringTag]} bound ${key}`, f: formatter[key]});
		}
	}
	// Each constructor again, with an extreme value for each option in turn.
	for (const name of Object.getOwnPropertyNames(Intl).filter(name => /^[A-Z]/.test(name))) {
		const keys = [], base = {type: name === 'DisplayNames' ? 'region' : undefined};
		new Intl[name]('en', new Proxy(base, {get: (o, key) => (keys.push(key), o[key])}));
		const f = value => keys.forEach(key => { try { new Intl[name]('en', {...base, [key]: value}) } catch {} });
		found.push({name: `the options of Intl.${name}`, f, optionsOnly: true});
	}
	return found;
}

function intlCallsOf(builtIn) {
	if (!builtIn.optionsOnly) return callsOf(builtIn);
	return extremes.map((make, i) => Object.assign(builtIn.f.bind(null, make()), {label: 'extreme ' + i}));
}
