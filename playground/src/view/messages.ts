// The list of notes, mistakes and errors.

import { element, prose } from "./dom";
import type { Input } from "./editor";
import type { Message, Span } from "../protocol";

/** A button that selects a place in the input. */
export function lineLink(span: Span | null, input: Input): Node[] {
  if (!span) return [];
  const onclick = () => {
    input.select(span);
  };
  return [element("button", { type: "button", className: "line", onclick }, `line ${String(input.lineOf(span))}`)];
}

export function messageItem({ level, code, text, remedy, span, fix }: Message, input: Input): HTMLElement {
  const label = element("span", { className: `level ${level}` }, level);
  const head = element("p", { className: "head" }, label, element("span", { className: "code" }, code));
  head.append(...lineLink(span, input));
  const item = element("li", {}, head, element("p", {}, ...prose(text)));
  if (remedy) item.append(element("p", { className: "remedy" }, ...prose(remedy)));
  if (fix) {
    const onclick = () => {
      input.apply(fix);
    };
    item.append(element("button", { type: "button", className: "fix", onclick }, ...prose(fix.title)));
  }
  return item;
}
