test("search params", () => {
  const p = new URLSearchParams("?b=2&a=1&b=%E2%82%AC+x&&c&=d&e=%ff%e2%82&f=%zz");
  const before = [...p];
  p.append("z y", "~!*'()\ud800"); p.set("b", "3"); p.delete("a", "9"); p.sort();
  return [before, `${p}`, p.size, p.get("nope"), p.getAll("b"), p.has("a", "1"), p.has("a", "2"), [...p.keys()]];
});
test("search params' sources", () => each(
  () => `${new URLSearchParams({a: 1, b: [2, 3]})}`, () => `${new URLSearchParams(new Map([["a", "b"]]))}`,
  () => new URLSearchParams([["a"]]), () => new URLSearchParams(["ab"]), () => `${new URLSearchParams(5)}`, () => new URLSearchParams().get()));
test("params follow the URL", () => {
  const u = new URL("https://h/p?a=1 2#f"), p = u.searchParams, seen = [u.href];
  p.append("b", "?"); seen.push(u.href, u.search); u.pathname = "/q"; p.delete("a"); u.hash = ""; seen.push(`${u}`);
  u.search = "??x=1"; seen.push([...p]); p.delete("?x"); seen.push(u.href); u.href = "a://b?k=v"; seen.push(p.get("k"), u.searchParams === p);
  return seen;
});
test("a live iteration", () => { const p = new URLSearchParams("a&b&c"), seen = []; for (const [k] of p) { seen.push(k); p.delete("b"); } return seen; });
test("bad URLs", () => each(() => new URL("x"), () => new URL(), () => new URL("/x", ""), () => new URL("http://a", "nope"), () => URL.canParse("x"),
  () => URL.parse("/a", new URL("http://b")), () => { try { new URL("x"); } catch (e) { return [e.code, e.input, e.message]; } },
  () => { new URL("a:b").href = "x"; }, () => URL.prototype.href, () => new URL(Symbol())));
test("shape", () => [`${new URLSearchParams().keys()}`, Object.prototype.toString.call(new URL("a:b")), URL.length, Object.keys(URL.prototype).sort(), Object.keys(new URL("a:b"))]);
