// Parses and tokenizes acorn's own source, and reports some syntax errors.
const options = { ecmaVersion: "latest", sourceType: "module" };
const comments = [];
const tree = library.parse(input, { ...options, locations: true, onComment: comments });

const tokens = {};
for (const { type } of library.tokenizer(input, options)) tokens[type.label] = (tokens[type.label] ?? 0) + 1;

const errors = ["let a; let a;", "class A { m() { this.#x } }", "/(?<n>a)\\k<m>/u", "x = {a = 1}", "`${"].map((source) => {
  try {
    return library.parse(source, options).type;
  } catch (error) {
    return `${error.name}: ${error.message}`;
  }
});

// Only part of the tree is printed, or the work would be mostly JSON.stringify.
const outline = tree.body.map(({ type, loc }) => `${type} ${loc.start.line}-${loc.end.line}:${loc.end.column}`);
const sample = tree.body.filter((_, i) => i % 16 === 0);

[...outline, JSON.stringify(sample), JSON.stringify(tokens), comments.length, ...errors].join("\n");
