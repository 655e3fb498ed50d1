// A reducer over immutable state: spread and rest in objects, arrays and calls.
const largest = (first, ...others) => Math.max(first, ...others);

function reduce(state, { type, ...payload }) {
  switch (type) {
    case "add":
      return { ...state, items: [...state.items, { done: false, ...payload }] };
    case "drop": {
      const [, ...items] = state.items;
      return { ...state, items, dropped: state.dropped + 1 };
    }
    default:
      return { ...state, filter: { ...state.filter, ...payload }, top: largest(state.top, ...payload.levels) };
  }
}

function run() {
  let state = { items: [], dropped: 0, top: 0, filter: { text: "", page: 1 } };
  for (let i = 0; i < 1000; i++) {
    state = reduce(state, { type: "add", id: i, title: "task" });
    if (state.items.length > 12) state = reduce(state, { type: "drop" });
    state = reduce(state, { type: "filter", page: i, levels: [i % 97, i % 89, i % 83] });
  }
  return state.dropped + state.top + state.filter.page + state.items[0].id;
}

const expected = 3071;
