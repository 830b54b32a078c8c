/** Elements are built, never parsed, so a user's text stays text. */
type Attributes = Record<string, string | number | undefined>;
export type Child = Node | string;

function filled<Made extends Element>(made: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes))
    if (value !== undefined) made.setAttribute(name, `${value}`);
  made.append(...children);
  return made;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes = {}, ...children: Child[]): SVGElement {
  return filled(document.createElementNS('http://www.w3.org/2000/svg', tag), attributes, children);
}

export function byId<Found extends HTMLElement = HTMLElement>(id: string): Found {
  return document.getElementById(id) as Found;
}

/** An unchanged text keeps its selection, and is not announced again. */
export function setText(element: Element, text: string): void {
  if (element.textContent !== text) element.textContent = text;
}

export interface Kept<Item> {
  element: Element;
  show(item: Item): void;
}

/** Children that are kept by key from one showing to the next, so that a drag or the focus lasts. */
export class KeptList<Item extends { key: string }> {
  private kept = new Map<string, Kept<Item>>();

  constructor(
    private readonly parent: Element,
    private readonly create: (item: Item) => Kept<Item>,
  ) {}

  show(items: Item[]): void {
    const before = this.kept;
    this.kept = new Map(items.map((item) => [item.key, before.get(item.key) ?? this.create(item)]));
    for (const [key, { element }] of before) if (!this.kept.has(key)) element.remove();
    items.forEach((item, i) => {
      const child = this.kept.get(item.key)!;
      const there = this.parent.children.item(i);
      if (there !== child.element) this.parent.insertBefore(child.element, there);
      child.show(item);
    });
  }
}
