export default function (z) {
  const Node = z.object({ name: z.string().min(2), get children() { return z.array(Node).max(2).optional(); } });
  const schemas = [
    Node, z.email(), z.iso.datetime(), z.coerce.number().int().positive(), z.enum(["a", "b"]), z.tuple([z.string()], z.number()),
    z.discriminatedUnion("kind", [z.object({ kind: z.literal("a"), n: z.number().default(1) }), z.strictObject({ kind: z.literal("b") })]),
    z.record(z.string(), z.boolean()), z.string().trim().transform((s) => s.length).pipe(z.number().lt(3)),
    z.templateLiteral([z.number(), "px"]), z.object({ n: z.number() }).partial().refine((o) => o.n !== 1, "not one"),
  ];
  const inputs = [null, "a", "12", "3px", "a@b.co", "2020-01-01T00:00:00Z", ["a", 1, "b"], { kind: "a" }, { kind: "b", n: 1 },
    { on: true }, { name: "root", children: [{ name: "x" }, { name: "ok" }] }];
  const results = schemas.map((schema) => inputs.map((input) => {
    const result = schema.safeParse(input);
    return result.success ? result.data : [result.error.issues, z.prettifyError(result.error)];
  }));
  z.config(z.locales.de());
  return [results, z.toJSONSchema(Node), Node.safeParse({}).error.message];
}
