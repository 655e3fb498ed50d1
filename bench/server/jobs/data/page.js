// page returns the components of an order list, for any library that has h.
export function page({ h, createContext, useContext, useMemo, useState }) {
  const Currency = createContext("USD");
  const Price = ({ amount }) => h("span", { className: "price" }, amount.toFixed(2), " ", useContext(Currency));
  const Item = ({ title, price, quantity, ...rest }) =>
    h("li", { "data-sku": rest.sku, style: { fontWeight: quantity > 1 ? 700 : 400 } }, `${quantity} × ${title} `, h(Price, { amount: price }));
  function Order({ order }) {
    const [open] = useState(order.state === "open");
    const total = useMemo(() => order.items.reduce((sum, item) => sum + item.price * item.quantity, 0), [order]);
    return h("section", { id: `order-${order.id}`, className: open ? "order open" : "order" },
      h("h2", null, h("a", { href: `/orders/${order.id}` }, order.customer.name)),
      h("ul", null, order.items.map((item) => h(Item, { key: item.sku, ...item }))),
      order.customer.vip && h("em", null, "VIP"),
      h(Price, { amount: total }));
  }
  return ({ orders }) =>
    h(Currency.Provider, { value: "EUR" }, h("main", null, orders.map((order) => h(Order, { key: order.id, order }))));
}
