// Transpiles a module for an old target and a new one, with source maps.
const part = (n) => `
export enum Status${n} { Open, Paid = 1 << 2, Closed = "closed".length }
export interface Order${n}<T = unknown> { readonly id: number; status: Status${n}; meta?: Partial<T> }
type Keys${n}<T> = { [K in keyof T as \`get\${Capitalize<K & string>}\`]: T[K] extends object ? never : K };

export namespace Prices${n} {
  export const rates = { gold: 0.2, basic: 0 } as const satisfies Record<string, number>;
}

@logged("store")
export class Store${n}<T extends Order${n}> extends Base implements Iterable<T> {
  static created = 0;
  #orders = new Map<number, T>();
  constructor(private readonly name: string, public limit = 10 ** 3) { super(); Store${n}.created++; }
  get size(): number { return this.#orders.size; }
  *[Symbol.iterator](): Iterator<T> { yield* this.#orders.values(); }

  // Loads pages until one is empty.
  async load(source: AsyncIterable<T[]>, { retries = 3, ...rest }: Options = {}): Promise<string> {
    try {
      for await (const [first, ...others] of source) {
        this.limit ||= first?.id ?? retries;
        for (const order of others) this.#orders.set(order.id, { ...order, ...rest });
      }
    } finally {
      await this.flush?.(<number>this.limit!);
    }
    return \`\${this.name}: \${this.size} orders\`;
  }
}`;

const source = `import { Base, logged, type Options } from "./base";\n${[1, 2, 3, 4, 5, 6].map(part).join("\n")}`;

function transpile(text, compilerOptions) {
  const result = library.transpileModule(text, { fileName: "store.ts", reportDiagnostics: true, compilerOptions });
  const problems = result.diagnostics.map((d) => `${d.start}: ${library.flattenDiagnosticMessageText(d.messageText, "\n")}`);
  return [result.outputText, result.sourceMapText, ...problems].join("\n");
}

[
  transpile(source, { target: "es5", module: "commonjs", downlevelIteration: true, sourceMap: true, newLine: "lf" }),
  transpile(source, { target: "es2022", module: "esnext", sourceMap: true, newLine: "lf" }),
  transpile("let x: = (1;", { newLine: "lf" }),
].join("\n");
