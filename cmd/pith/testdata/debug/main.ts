import { Band, tax } from "./src/tax.ts";

interface Line {
  sku: string;
  price: number;
}

class Cart {
  #owner = "ada";
  constructor(readonly lines: Line[]) {}
  get size(): number { return this.lines.length; }

  total(band: Band): number {
    let sum: number = 0; // start
    for (const line of this.lines) { // loop
      const due = line.price + tax(line.price, band); // due
      sum += due; // add
    }
    return sum; // sum
  }
}

async function later(n: number): Promise<number> {
  const doubled = n * 2; // before
  await new Promise((resolve) => setTimeout(resolve, 1)); // wait
  return doubled; // after
}

function* count(): Generator<number> {
  for (let i = 0; i < 2; i++) {
    yield i; // yield
  }
}

const cart = new Cart([{ sku: "tea", price: 10 }, { sku: "jam", price: 20 }, { sku: "oil", price: 30 }]); // first
const total = cart.total(Band.Low); // total
// nothing
console.log("total", total); // log
const result = await later(total); // await
console.error([...count()].length, result); // last
