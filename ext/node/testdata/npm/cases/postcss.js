import postcss from "postcss";

export default async () => (await postcss([root => root.walkDecls(d => void (d.value = "red"))]).process("a { color: blue }", {from: "/a.css", to: "/b.css", map: true})).css;
