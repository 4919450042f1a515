// Everything that shows a report.

import { commandLine } from "../command";
import { byId, element, keepingFocus } from "./dom";
import type { Input } from "./editor";
import { Files } from "./files";
import { messageItem } from "./messages";
import type { Question, Report, Request } from "../protocol";
import type { Questions } from "./questions";

function summary({ files, minTox, otherChanges }: Report, { mode, text }: Request): string {
  if (!files[0]) return text.trim() ? "No result: see the error below." : "";
  if (mode === "format") return files[0].text === text ? "Already formatted." : "Formatted.";
  return `Needs tox ${minTox ?? ""} or later. ${otherChanges.map((change) => `${change}.`).join(" ")}`;
}

export class Results {
  readonly files = new Files();
  private readonly root = byId("results", HTMLElement);
  private readonly messages = byId("messages", HTMLElement);
  private asked: Question[] = [];

  constructor(
    private readonly input: Input,
    private readonly questions: Questions,
  ) {}

  /** Until the next report, the places in this one may be wrong. */
  markOutdated(): void {
    this.root.ariaBusy = "true";
    this.messages.querySelectorAll("button").forEach((button) => (button.onclick = null));
  }

  /** After an error the last result stays, dimmed, and so do its questions: an answer may be the cause. */
  show(report: Report, request: Request): void {
    const isRefused = report.files.length === 0 && report.messages.length > 0;
    if (!isRefused) {
      this.files.show(report.files);
      this.questions.show(report.questions);
      this.asked = report.questions;
    }
    byId("command", HTMLElement).textContent = commandLine(request.mode, request.options, this.asked);
    this.root.classList.toggle("refused", isRefused);
    for (const id of ["copy", "download"]) byId(id, HTMLButtonElement).disabled = report.files.length === 0;
    const status = byId("summary", HTMLElement);
    // A screen reader speaks each change of it.
    if (status.textContent !== summary(report, request)) status.textContent = summary(report, request);

    const items = report.messages.map((message) => messageItem(message, this.input));
    if (report.leftOut > 0) items.push(element("li", {}, `${String(report.leftOut)} more are not shown.`));
    keepingFocus(this.messages, () => {
      this.messages.replaceChildren(...items);
    });
    this.input.underline(report.messages);
    this.root.ariaBusy = "false";
  }
}
