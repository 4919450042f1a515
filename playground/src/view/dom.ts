// Every node of the page is made here, from text and never from HTML.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<Omit<HTMLElementTagNameMap[Tag], "innerHTML" | "outerHTML">> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

export function byId<T extends HTMLElement>(id: string, type: new () => T): T {
  const node = document.getElementById(id);
  if (!(node instanceof type)) throw new Error(`index.html lacks #${id}`);
  return node;
}

/** A message, in which `backticks` mark code. */
export function prose(text: string): (Node | string)[] {
  return text.split(/`([^`]+)`/).map((part, index) => (index % 2 === 1 ? element("code", {}, part) : part));
}

/** Runs `change`, and gives the focus back to the control that takes the place of the one that had it. */
export function keepingFocus(container: HTMLElement, change: () => void): void {
  const controls = () => [...container.querySelectorAll<HTMLElement>("button, input")];
  const index = controls().findIndex((control) => control === document.activeElement);
  change();
  if (index >= 0) controls()[index]?.focus();
}
