// Where util.inspect breaks its lines.

export const withoutColors = text => text.replace(/\x1b\[[\d;]*m/g, "");

const widthOf = text => withoutColors(text).length;
const sum = numbers => numbers.reduce((a, b) => a + b, 0);

// inColumns puts the short items of a long list several to a line, in a block that is about square.
function inColumns(context, entries, list) {
  const rest = entries.at(-1).startsWith("... ") ? entries.slice(-1) : [], items = entries.slice(0, entries.length - rest.length);
  const widths = items.map(item => widthOf(item) + 2), total = sum(widths), widest = widths.reduce((a, b) => Math.max(a, b), 0);
  if (widest * 3 + context.indent >= context.breakLength || total / widest <= 5 && widest > 8) return entries;
  const cell = Math.max(widest - 3 - Math.sqrt(widest - total / entries.length), 1);
  const columns = Math.min(
    Math.round(Math.sqrt(2.5 * cell * items.length) / cell), Math.floor((context.breakLength - context.indent) / widest), context.compact * 4, 15);
  if (columns <= 1) return entries;
  const columnWidths = new Array(columns).fill(0), rows = [];
  widths.forEach((width, i) => columnWidths[i % columns] = Math.max(columnWidths[i % columns], width));
  const isNumeric = entries.every((_, i) => typeof list[i] === "number" || typeof list[i] === "bigint");
  for (let start = 0; start < items.length; start += columns) {
    rows.push(items.slice(start, start + columns).map((item, i, row) => {
      const padding = " ".repeat(columnWidths[i] - widths[start + i]), isLast = i === row.length - 1;
      return isNumeric ? padding + item + (isLast ? "" : ", ") : item + (isLast ? "" : ", " + padding);
    }).join(""));
  }
  return [...rows, ...rest];
}

// layOut joins an object's entries. list is the object if it is an array.
export function layOut(context, head, entries, closing, level, list) {
  const {compact, indent} = context, count = entries.length;
  if (list && count > 6 && typeof compact === "number" && compact >= 1) entries = inColumns(context, entries, list);
  const isShallow = compact === true || context.lastLevel - level < compact;
  if (isShallow && entries.length === count && ![head, ...entries].some(text => text.includes("\n")) &&
      sum(entries.map(widthOf)) + 2 * count + indent + widthOf(head) + 10 <= context.breakLength) {
    return `${head} ${entries.join(", ")} ${closing}`;
  }
  const margin = "\n" + " ".repeat(indent);
  return `${head}${margin}  ${entries.join(`,${margin}  `)}${margin}${closing}`;
}
