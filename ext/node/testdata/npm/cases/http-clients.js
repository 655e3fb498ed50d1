import axios from "axios";
import got from "got";
import fetch from "node-fetch";

// The test's transport answers with the request's method and body.
const url = "http://127.0.0.1:47813/";

export default async () => [
  (await axios.post(url, {a: 1}, {timeout: 60_000})).data,
  await got.put(url, {json: [2]}).text(),
  await (await fetch(url, {method: "POST", body: "é"})).text(),
];
