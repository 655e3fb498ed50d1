// Compiles templates with helpers and partials, and renders invoices.
library.registerHelper("money", (amount) => amount.toFixed(2));
library.registerHelper("total", (items) => items.reduce((sum, item) => sum + item.quantity * item.price, 0));
library.registerHelper("is", function (a, b, block) {
  return a === b ? block.fn(this) : block.inverse(this);
});
library.registerPartial("row", "<tr><td>{{@index}}</td><td>{{sku}}</td><td>{{quantity}} × {{money price}} {{unit}}</td></tr>\n");

const invoices = `
{{!-- one section to an order --}}
{{#each orders as |order number|}}
  <section id="order-{{order.id}}"{{#unless paid}} class="due"{{/unless}}>
    {{#with customer}}<h2>{{name}}, {{lookup @root.regions country}}</h2>{{/with}}
    {{#is customer.tier "gold"}}Free delivery{{else if note}}{{note}} / {{{note}}}{{else}}No. {{number}}{{/is}}
    <table>
      {{#each items}}
      {{> row unit=@root.currency}}
      {{/each}}
    </table>
    {{~money (total items)~}}
  </section>
{{/each}}`;

const data = { orders: makeOrders(400), currency: "€", regions: { DE: "Europe", FR: "Europe", JP: "Asia" } };
library.compile(invoices)(data) + library.precompile(invoices);
