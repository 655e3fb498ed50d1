// Times JSON[operation] on text, or on what it holds.
(function () {
  var argument = operation === "parse" ? text : JSON.parse(text);
  var result;
  var watch = new Stopwatch();
  do result = JSON[operation](argument);
  while (watch.again());
  if ((operation === "parse" ? JSON.stringify(result) : result) !== text) throw new Error("the round trip changed the text");
  return watch.msPerRun();
})();
