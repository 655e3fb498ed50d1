export default function ({ legacy_createStore, combineReducers, applyMiddleware, compose, bindActionCreators }) {
  const log = [];
  const logger = (store) => (next) => (action) => { log.push(action, store.getState()); return next(action); };
  const thunk = (store) => (next) => (action) => typeof action === "function" ? action(store.dispatch) : next(action);
  const count = (n = 0, action) => action.type === "add" ? n + action.by : n;
  const seen = (list = [], action) => action.type === "add" ? [...list, action.by] : list;
  const store = legacy_createStore(combineReducers({ count, seen }), compose(applyMiddleware(thunk, logger)));
  const stop = store.subscribe(() => log.push(store.getState().count));
  const { add } = bindActionCreators({ add: (by) => (dispatch) => dispatch({ type: "add", by }) }, store.dispatch);
  for (let by = 1; by < 12; by++) add(by);
  stop();
  store.replaceReducer(combineReducers({ count, seen: () => null }));
  for (const action of [new Date(0), {}, { type: 1 }]) {
    try { store.dispatch(action); } catch (error) { log.push(error.message); }
  }
  return [log, store.getState()];
}
