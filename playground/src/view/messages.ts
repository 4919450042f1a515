// The list of notes, mistakes and errors.

import { element, prose } from "./dom";
import type { Input } from "./editor";
import type { Action, Message, Span } from "../protocol";

/** A button that selects a place in the input. */
export function lineLink(span: Span | null, input: Input): Node[] {
  if (!span) return [];
  const onclick = () => {
    input.select(span);
  };
  return [element("button", { type: "button", className: "line", onclick }, `line ${String(input.lineOf(span))}`)];
}

export function messageItem(
  { level, code, text, remedy, span, fix, action }: Message,
  input: Input,
  onAction: (action: Action) => void,
): HTMLElement {
  const label = element("span", { className: `level ${level}` }, level);
  const head = element("p", { className: "head" }, label, element("span", { className: "code" }, code));
  head.append(...lineLink(span, input));
  const item = element("li", {}, head, element("p", {}, ...prose(text)));
  if (remedy) item.append(element("p", { className: "remedy" }, ...prose(remedy)));
  if (fix) {
    const title = fix.isSafe ? fix.title : `${fix.title} (may change what tox does)`;
    item.append(button("fix", title, input.apply.bind(input, fix)));
  }
  if (action) item.append(button("action", titleOf(action), onAction.bind(null, action)));
  return item;
}

function button(className: string, title: string, work: () => void): HTMLElement {
  // By the second click of a double click, the next message's button has moved under the pointer.
  const onclick = ({ detail }: MouseEvent) => {
    if (detail <= 1) work();
  };
  return element("button", { type: "button", className, onclick }, ...prose(title));
}

function titleOf(action: Action): string {
  switch (action.type) {
    case "force":
      return "Migrate with Force";
    case "targetTox":
      return `Write for tox ${action.release}`;
    case "toToxToml":
      return "Write tox.toml";
    case "answer":
      return `Answer \`${action.choice}\``;
    case "mode":
      return action.mode === "format" ? "Format and check it" : "Migrate it";
  }
}
