// The other scripts prove nothing unless these assertions can fail.
test("each assertion can fail", () => {
  const wrong = [
    () => assert(0),
    () => same(0, -0),
    () => same({}, {}),
    () => equal([1], [2]),
    () => equal([,], []),
    () => equal({ a: 1, b: 2 }, { b: 2, a: 1 }),
    () => equal([], {}),
    () => equal(new Map([[1, 2]]), new Map([[1, 3]])),
    () => equal(new Date(0), new Date(1)),
    () => throws(Error, () => {}),
    () => throws(RangeError, () => null.x),
    () => throws(TypeError, () => null.x, "no such words"),
  ];
  for (const attempt of wrong) {
    let failed = false;
    try {
      attempt();
    } catch (e) {
      failed = e.constructor === Error;
    }
    if (!failed) throw new Error(`${attempt} passed`);
  }
});

test("rejects can fail", () => rejects(Error, rejects(Error, Promise.resolve()), "fulfilled"));
