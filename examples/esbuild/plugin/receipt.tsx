import { element } from "./html";

function bound(method: Function, context: ClassMethodDecoratorContext) {
  context.addInitializer(function (this: any) {
    this[context.name] = method.bind(this);
  });
}

class Receipt {
  private lines = 0;

  @bound
  line(item: string) {
    return <li>{++this.lines}. {item}</li>;
  }
}

export function render(items: string[]): string {
  if (items.length === 0) {
    throw new RangeError("nothing was bought");
  }
  return (<ul>{items.map(new Receipt().line)}</ul>).html;
}
