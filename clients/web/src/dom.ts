// Elements are built from text nodes alone, so a policy's text never becomes markup.

type Child = Node | string | false | null | undefined;

export function element<T extends keyof HTMLElementTagNameMap>(tag: T, className: string, ...children: Child[]): HTMLElementTagNameMap[T] {
  const made = document.createElement(tag);
  made.className = className;
  fill(made, ...children);
  return made;
}

export function fill(parent: Element, ...children: Child[]): void {
  parent.replaceChildren(...children.filter((child): child is Node | string => Boolean(child)));
}

export function button(className: string, onClick: () => void, ...children: Child[]): HTMLButtonElement {
  return Object.assign(element("button", className, ...children), { type: "button", onclick: onClick });
}

/** A sentence of the library, with what it quotes set as code. */
export function sentence(text: string): HTMLElement {
  // The library quotes a backtick by putting it between two more.
  const parts = text.split(/`(`|[^`]+)`/);
  return element("span", "", ...parts.map((part, index) => (index % 2 ? element("code", "", part) : part)));
}

export function byId<T extends HTMLElement = HTMLElement>(id: string): T {
  return document.getElementById(id) as T;
}
