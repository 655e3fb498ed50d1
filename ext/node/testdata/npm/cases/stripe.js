import Stripe from "stripe";

const {webhooks} = new Stripe("sk_test_x"), payload = '{"id":"e"}';
export default () => webhooks.constructEvent(payload, webhooks.generateTestHeaderString({payload, secret: "w"}), "w");
