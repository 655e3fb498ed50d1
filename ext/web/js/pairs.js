// Lists of names and values, which lie in turn in one array.

export function indexOfName(list, name) {
  for (let i = 0; i < list.length; i += 2) if (list[i] === name) return i;
  return -1;
}

export function firstValue(list, name) {
  const i = indexOfName(list, name);
  return i < 0 ? null : list[i + 1];
}

export function allValues(list, name) {
  const values = [];
  for (let i = 0; i < list.length; i += 2) if (list[i] === name) values.push(list[i + 1]);
  return values;
}

// Removes the pairs from start on that have the name, and the value if there is one.
export function removePairs(list, name, value, start = 0) {
  let kept = start;
  for (let i = start; i < list.length; i += 2) {
    if (list[i] === name && (value === undefined || list[i + 1] === value)) continue;
    list[kept++] = list[i];
    list[kept++] = list[i + 1];
  }
  list.length = kept;
}

export function setPair(list, name, value) {
  const i = indexOfName(list, name);
  if (i < 0) {
    list.push(name, value);
  } else {
    list[i + 1] = value;
    removePairs(list, name, undefined, i + 2);
  }
}

export function sortedByName(list) {
  const order = [], sorted = [];
  for (let i = 0; i < list.length; i += 2) order.push(i);
  order.sort((a, b) => list[a] < list[b] ? -1 : list[a] > list[b] ? 1 : 0);
  for (const i of order) sorted.push(list[i], list[i + 1]);
  return sorted;
}
