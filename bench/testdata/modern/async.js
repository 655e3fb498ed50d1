// Async functions, promise chains, Promise.all and rejections.
async function lookUp(id) {
  await null;
  if (id % 50 === 0) throw new RangeError("no such record");
  return { id, size: id % 13 };
}

async function handle(id) {
  try {
    const record = await lookUp(id);
    const parts = await Promise.all([lookUp(id * 2 + 1), lookUp(id * 4 + 1)]);
    return record.size + parts[0].size + parts[1].size;
  } catch {
    return -1;
  }
}

async function run() {
  let total = 0;
  for (let batch = 0; batch < 40; batch++) {
    const pending = [];
    for (let i = 0; i < 20; i++) pending.push(handle(batch * 20 + i).then((size) => size * 2));
    for (const size of await Promise.all(pending)) total += size;
    total = await new Promise((resolve) => resolve(total + batch));
  }
  return total;
}

const expected = 28910;
