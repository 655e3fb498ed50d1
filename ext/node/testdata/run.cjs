// Evaluates each line of builtins.txt. To renew the results: node run.cjs > builtins.want
const modules = "assert crypto events os path querystring stream string_decoder url util zlib".split(" ");
module.exports = async () => {
  const results = [];
  for (const line of require("fs").readFileSync(__dirname + "/builtins.txt", "utf8").trim().split("\n")) {
    const run = new Function("require", ...modules, `return (async () => ${line})()`);
    results.push(JSON.stringify(await run(require, ...modules.map(name => require(name))).catch(e => [e.name, e.code, e.message])));
  }
  return results;
};
if (require.main === module) module.exports().then(results => console.log(results.join("\n")));
