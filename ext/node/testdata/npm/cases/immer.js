import {produce} from "immer";

export default async () => produce({a: [1]}, d => void d.a.push(2));
