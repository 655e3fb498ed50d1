test("headers", () => {
  const h = new Headers([["B", " 1 "], ["a", "é"], ["Set-Cookie", "x"], ["b", "2"], ["set-cookie", "y"], ["cookie", "1"], ["cookie", "2"]]), before = [...h];
  h.set("B", "3"); h.delete("A");
  return [before, [...new Headers(h)], h.get("set-cookie"), h.getSetCookie(), h.has("a"), h.get("a")];
});
test("bad headers", () => each(...[["a b", ""], ["", ""], ["a", "x\ny"], ["a", "€"], ["é", ""], ["a", "\0"], ["a"]].map(p => () => new Headers([p])),
  () => new Headers(null), () => new Headers("a"), () => Response.error().headers.set("a", "b"), () => new Headers().get("a b")));
const describe = async m => [m.headers.get("content-type"), m.bodyUsed, await m.text(), m.bodyUsed];
test("bodies", () => Promise.all([null, "é\ud800", "\ufeffa", 5, {}, bytes("ab").subarray(1), bytes("ab").buffer, new DataView(bytes("ab").buffer), new Blob(["b"], {type: "A/B"}),
  new URLSearchParams({a: "b c"}), streamOf(bytes("a"), bytes("b"))].map(body => describe(new Response(body)))));
test("reading", () => each(
  () => new Response('{"a":1}').json(), () => new Response("").json(), () => new Response("ab").arrayBuffer(), () => new Response().bytes(),
  async () => (await new Response("a", {headers: {"content-type": "Text/X; a=b"}}).blob()).type, () => collect(new Response("ab").body), () => new Response().body,
  async () => { const r = new Response("a"); await r.text(); return [await outcome(() => r.text()), r.body.locked, await outcome(() => r.clone())]; },
  async () => { const r = new Response("a"); r.body.getReader(); return [r.bodyUsed, await outcome(() => r.text())]; },
  async () => { const r = new Response("a"); await r.body.cancel(); return r.bodyUsed; }, () => new Response(streamOf("text")).text(),
  async () => { const r = new Response(streamOf(bytes("a"))), c = r.clone(); return [await r.text(), await c.text()]; },
  async () => { const data = bytes("a"), r = new Response(data); data[0] = 98; return r.text(); },
  () => { const s = streamOf(); s.getReader(); new Response(s); }, () => new Response(async function* () { yield bytes("a"); }()).text()));
test("responses", () => each(...[
  () => new Response(), () => new Response("", {status: 404, statusText: "No"}), () => Response.error(), () => Response.redirect("http://a", 301), () => Response.json({a: 1}, {status: 201}),
  () => new Response("", {status: 99}), () => new Response("", {status: 204}), () => new Response("", {statusText: "\n"}), () => Response.redirect("/a"),
  () => Response.redirect("http://a", 200), () => Response.json(undefined), () => { const r = new Response("a", {status: 202, headers: {a: "b"}}); return new Response(r.body, r); },
].map(make => async () => { const r = make(); return [r.status, r.ok, r.statusText, r.type, r.url, r.redirected, [...r.headers], await r.text()]; })));
test("requests", () => each(...[
  () => new Request("http://A/b#c"), () => new Request(new URL("http://a"), {method: "post", body: "x", redirect: "manual", cache: "no-store"}), () => new Request("http://a", {method: "patch"}),
  () => new Request("/a"), () => new Request("http://u:p@a"), () => new Request("http://a", {body: ""}), () => new Request("http://a", {method: "TRACE"}), () => new Request("http://a", {method: "a b"}),
  () => new Request("http://a", {method: "PUT", body: streamOf()}), () => new Request("http://a", {redirect: "x"}), () => new Request("http://a", {signal: {}}),
  () => new Request("http://b", new Request("http://a", {method: "PUT", body: "x", headers: {a: "b"}})), () => new Request("http://a", {signal: AbortSignal.abort()}).clone(),
].map(make => async () => { const r = make(); return [r.method, r.url, [...r.headers], r.redirect, r.cache, r.mode, r.credentials, r.referrer, r.signal.aborted, await r.text()]; })));
test("a request from a request", async () => {
  const c = new AbortController(), a = new Request("http://a", {method: "POST", body: "x", signal: c.signal}), b = new Request(a);
  b.headers.set("a", "b"); c.abort("why");
  return [a.bodyUsed, a.headers.has("a"), b.signal.reason, await b.text(), await outcome(() => new Request(a))];
});
test("blobs", async () => {
  const b = new Blob(["ab", bytes("cd"), new Blob(["é"]), 1], {type: "A/b"}), f = new File([b], "n", {lastModified: 5});
  return [b.size, b.type, await b.text(), await b.slice(1, -3, "X/y").text(), b.slice(5, 1).size, new Blob([], {type: "é"}).type, [f.name, f.lastModified, f.size, f.type],
    await each(() => new Blob("a"), () => new File([]))];
});
const entries = form => Promise.all([...form].map(async ([k, v]) => typeof v === "string" ? [k, v] : [k, v.name, v.type, await v.text()]));
test("forms", async () => {
  const f = new FormData();
  f.append("a", "1\n2"); f.append('é"', new Blob(["x"], {type: "a/b"})); f.append("a", new File(["y"], "dir/f.txt")); f.set("c", new Blob([]), 'n"é'); f.append("d", "");
  return [await entries(f), await entries(await new Response(f).formData()), await entries(await new Response(new URLSearchParams("a=1&a=é")).formData()),
    await entries(await new Response(new FormData()).formData())];
});
test("bad forms", () => each(() => new Response("a").formData(), () => new FormData().append("a", "b", "c"), ...["", "--b\r\n\r\nx\r\n--b--", '--b\r\nContent-Disposition: form-data; name="a"\r\n\r\nx']
  .map(body => () => new Response(body, {headers: {"content-type": "multipart/form-data; boundary=b"}}).formData())));
test("data URLs", () => each(...["data:,a%20b", "data:text/x;base64,Y Q==#f", "data:;base64,Y", "data:a"].map(url => async () => describe(await fetch(url)))));
