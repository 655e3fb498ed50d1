import {minimatch} from "minimatch";

export default async () => ["a/b.js", "a/.c.ts", "a/d/e.ts"].map(f => minimatch(f, "a/**/*.{js,ts}"));
