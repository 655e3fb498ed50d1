// for…of over arrays, entries, strings, typed arrays and a hand-made iterable.
const grid = Array.from({ length: 100 }, (_, y) => Array.from({ length: 200 }, (_, x) => (x * y) % 17));
const bytes = Uint8Array.from(grid[7]);
const sentence = "the quick brown fox jumps over the lazy dog ".repeat(50);
const prices = { tea: 3, coffee: 4, cake: 6, soup: 7 };

const range = (from, to) => ({
  [Symbol.iterator]() {
    let next = from;
    return { next: () => (next < to ? { value: next++, done: false } : { value: undefined, done: true }) };
  },
});

function run() {
  let total = 0;
  for (const row of grid) for (const cell of row) total += cell;
  for (const turn of range(0, 20)) {
    for (const [index, cell] of grid[turn].entries()) total += index * cell;
    for (const byte of bytes) total += byte;
  }
  for (const letter of sentence) if (letter === "o") total++;
  for (const turn of range(0, 500)) {
    for (const [name, price] of Object.entries(prices)) {
      if (price > turn) break;
      total += name.length;
    }
  }
  return total;
}

const expected = 3061863;
