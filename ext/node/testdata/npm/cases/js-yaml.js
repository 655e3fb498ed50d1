import {dump, load} from "js-yaml";

export default async () => dump(load("a: [1, {b: yes}]\nc: 2.5"));
