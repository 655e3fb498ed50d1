class Markup {
  constructor(readonly html: string) {}
}

function toHTML(child: unknown): string {
  return child instanceof Markup ? child.html : String(child).replace(/[&<>]/g, (c) => `&#${c.charCodeAt(0)};`);
}

export function element(tag: string, _attributes: null, ...children: unknown[]): Markup {
  return new Markup(`<${tag}>${children.flat().map(toHTML).join("")}</${tag}>`);
}
