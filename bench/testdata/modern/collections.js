// Map and Set with string, number and object keys: counting, an LRU cache, a graph search.
const words = Array.from({ length: 5000 }, (_, i) => `word${(i * i) % 701}`);
const nodes = Array.from({ length: 1000 }, (_, id) => ({ id }));

function run() {
  const counts = new Map();
  for (const word of words) counts.set(word, (counts.get(word) ?? 0) + 1);

  const cache = new Map();
  let hits = 0;
  for (let i = 0; i < 5000; i++) {
    const key = (i * i) % 211;
    if (cache.delete(key)) hits++;
    else if (cache.size === 64) cache.delete(cache.keys().next().value);
    cache.set(key, i);
  }

  const edges = new Map(nodes.map((node) => [node, [2, 3, 7].map((step) => nodes[(node.id * step + 1) % nodes.length])]));
  const seen = new Set([nodes[0]]);
  for (const node of seen) for (const next of edges.get(node)) seen.add(next);

  let total = hits + seen.size + new Set(words).size;
  for (const [word, count] of counts) total += word.length * count;
  return total;
}

const expected = 38516;
