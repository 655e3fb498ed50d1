// Object and array patterns, defaults, optional chains and swaps.
const requests = Array.from({ length: 100 }, (_, i) => ({
  size: i,
  range: [i, i * 3],
  user: i % 4 ? { id: i, plan: { weight: i % 5 } } : { id: i },
  retries: i % 3 ? undefined : 2,
}));

function cost({ size, range: [from, to], user: { id, plan }, retries = 1 }, { base = 5, scale = 2 } = {}) {
  return [base + (to - from) * scale + size * retries, id * (plan?.weight ?? 1)];
}

function run() {
  let [low, high] = [0, 1];
  for (let turn = 0; turn < 60; turn++) {
    for (let i = 0; i < requests.length; i++) {
      const [price, weight] = turn % 2 ? cost(requests[i]) : cost(requests[i], { scale: turn });
      [low, high] = [high, (low + price + weight) % 100003];
    }
  }
  return low + high;
}

const expected = 168681;
