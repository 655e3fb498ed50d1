// Lazy pipelines, delegation through a tree, and values sent in.
function* naturals() {
  for (let n = 1; ; n++) yield n;
}
function* map(items, change) {
  for (const item of items) yield change(item);
}
function* filter(items, test) {
  for (const item of items) if (test(item)) yield item;
}
function* take(items, count) {
  for (const item of items) {
    yield item;
    if (--count === 0) return;
  }
}
function* inOrder(node) {
  if (!node) return;
  yield* inOrder(node.left);
  yield node.value;
  yield* inOrder(node.right);
}
function* runningSum() {
  let sum = 0;
  while (true) sum += yield sum;
}

const build = (depth, value) => depth && { value, left: build(depth - 1, value * 2), right: build(depth - 1, value * 2 + 1) };
const tree = build(9, 1);

function run() {
  const sum = runningSum();
  sum.next();
  for (const n of take(filter(map(naturals(), (n) => n * 7), (n) => n % 3), 3000)) sum.next(n);
  for (const value of inOrder(tree)) sum.next(value);
  return sum.next(0).value;
}

const expected = 47380816;
