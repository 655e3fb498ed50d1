export default function ({ produce, produceWithPatches, applyPatches, enablePatches, enableMapSet, current, createDraft, finishDraft }) {
  enablePatches();
  enableMapSet();
  let state = { todos: [], owners: new Map(), tags: new Set() };
  const history = [], undo = [];
  for (let id = 0; id < 12; id++) {
    const [next, patches, inverse] = produceWithPatches(state, (draft) => {
      draft.todos.push({ id, done: false });
      draft.todos[id >> 1].done = true;
      if (id % 5 === 4) draft.todos.reverse();
      draft.owners.set(id % 3, { last: id });
      draft.tags.add("t" + id % 4);
      history.push(current(draft.todos).length);
    });
    history.push(patches, next.todos[0] === state.todos[0]);
    undo.unshift(...inverse);
    state = next;
  }
  const draft = createDraft(state);
  delete draft.todos[0].done;
  let fault;
  try { produce({}, (d) => { d.a = 1; return {}; }); } catch (error) { fault = error.message; }
  return [history, [...state.owners], [...state.tags], finishDraft(draft).todos, applyPatches(state, undo).todos, Object.isFrozen(state), fault];
}
