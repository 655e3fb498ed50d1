// Builds a sales report.
const _ = library;
const orders = makeOrders(1500);
const total = (order) => _.round(_.sumBy(order.items, (item) => item.quantity * item.price), 2);

const byCountry = _(orders)
  .filter({ paid: true })
  .groupBy("customer.country")
  .mapValues((group) => ({
    revenue: _.sumBy(group, total),
    mean: _.meanBy(group, total),
    tiers: _.countBy(group, "customer.tier"),
    best: _.pick(_.maxBy(group, total), ["id", "customer.name"]),
  }))
  .value();

const skus = _(orders).flatMap("items").map("sku").uniq().sort().value();
const spell = _.memoize(_.over([_.camelCase, _.kebabCase, _.startCase, _.snakeCase]));

const copy = _.cloneDeep(orders);
const wasEqual = _.isEqual(copy, orders);
_.set(copy, "[700].items[0].tags.colour", "red");

const line = _.template("<%= id %>: <%- note %> for ${ customer.name }");
const ranked = _.orderBy(orders, ["customer.tier", total, "id"], ["asc", "desc", "asc"]);

JSON.stringify({
  byCountry,
  skus: skus.map(spell),
  equal: [wasEqual, _.isEqual(copy, orders)],
  merged: _.merge({}, ..._.take(copy, 200)),
  pages: _.chunk(ranked.map(line), 50).map((page) => _.truncate(_.deburr(page.join("; ")), { length: 300, separator: /; / })),
  onlyLate: _.xorBy(_.take(orders, 30), _.takeRight(orders, 30), "customer.name").map(_.property("id")),
}, null, 1);
