// Parser combinators: closures made, captured per iteration and called.
const char = (test) => (text, at) => (at < text.length && test(text[at]) ? { value: text[at], at: at + 1 } : null);
const symbol = (wanted) => char((c) => c === wanted);
const pure = (value) => (text, at) => ({ value, at });
const either = (first, second) => (text, at) => first(text, at) ?? second(text, at);
const then = (parser, next) => (text, at) => {
  const result = parser(text, at);
  return result && next(result.value)(text, result.at);
};
const chain = (operand, operator, combine) => {
  const rest = (left) => either(then(symbol(operator), () => then(operand, (right) => rest(combine(left, right)))), pure(left));
  return then(operand, rest);
};

const digit = then(char((c) => c >= "0" && c <= "9"), (c) => pure(Number(c)));
const group = then(symbol("("), () => then(sum, (value) => then(symbol(")"), () => pure(value))));
const product = chain(either(digit, group), "*", (a, b) => (a * b) % 1009);
const sum = chain(product, "+", (a, b) => a + b);

function run() {
  let total = 0;
  const jobs = [];
  for (let i = 0; i < 300; i++) {
    jobs.push(() => (total += i * sum("1+2*(3+4*(5+6))*7+(8*9+1)*(2+3)", 0).value));
  }
  for (let i = 0; i < jobs.length; i++) jobs[i]();
  return total;
}

const expected = 45926400;
