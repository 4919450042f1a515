// Everything that shows a report.

import { commandLine } from "../command";
import { byId, element, keepingFocus } from "./dom";
import type { Input } from "./editor";
import { Files } from "./files";
import { messageItem } from "./messages";
import { type Action, type Report, type Request, emptyReport } from "../protocol";
import type { Questions } from "./questions";

/** Such as `["2 notes"]`, or nothing for none. */
function counted(number: number, noun: string): string[] {
  return number === 0 ? [] : [`${String(number)} ${noun}${number === 1 ? "" : "s"}`];
}

/** The lists may be out of sight, so this says what they hold. */
function summary({ files, minTox, otherChanges, messages, questions }: Report, { mode, text }: Request): string {
  if (!files[0]) return text.trim() ? "No result: see the error." : "";
  const at = (level: string) => messages.filter((message) => message.level === level).length;
  if (mode === "format") {
    const done = files[0].text === text.replace(/^\uFEFF/, "") ? "Already formatted" : "Formatted";
    const found = [...counted(at("error"), "mistake"), ...counted(at("warning"), "warning")].join(" and ");
    return found ? `${done}, but it has ${found}.` : `${done}. No mistakes found.`;
  }
  const toReview = counted(at("review"), "place").map((places) => `${places} to review`);
  const below = [...counted(questions.length, "question"), ...toReview, ...counted(at("warning"), "warning")];
  const sentences = [
    `Needs tox ${minTox ?? ""} or later`,
    ...otherChanges,
    ...(below.length > 0 ? [`Below: ${below.join(", ")}`] : []),
  ];
  return sentences.map((sentence) => `${sentence}.`).join(" ");
}

export class Results {
  readonly files = new Files();
  private readonly root = byId("results", HTMLElement);
  private readonly messages = byId("messages", HTMLElement);

  constructor(
    private readonly input: Input,
    private readonly questions: Questions,
    private readonly onAction: (action: Action) => void,
  ) {}

  /** Until the next report, the places in this one may be wrong. */
  markOutdated(): void {
    this.root.ariaBusy = "true";
    this.messages.querySelectorAll("button").forEach((button) => (button.onclick = null));
  }

  /** Leaves nothing of the last file, not even which of its results was chosen. */
  clear(request: Request): void {
    this.files.forgetChoice();
    this.questions.tell("");
    this.show(emptyReport(), { ...request, text: "" });
  }

  show(report: Report, request: Request): void {
    const isRefused = report.files.length === 0 && report.messages.length > 0;
    this.files.show(report.files);
    if (isRefused) this.questions.showAnswers(request.options.answers);
    else this.questions.show(report.questions);
    byId("command", HTMLElement).textContent = commandLine(request.mode, request.options);
    this.root.classList.toggle("refused", isRefused);
    const status = byId("summary", HTMLElement);
    // A screen reader speaks each change of it.
    if (status.textContent !== summary(report, request)) status.textContent = summary(report, request);

    const items = report.messages.map((message) => messageItem(message, this.input, this.onAction));
    if (report.leftOut > 0) items.push(element("li", {}, `${String(report.leftOut)} more are not shown.`));
    keepingFocus(this.messages, () => {
      this.messages.replaceChildren(...items);
    });
    this.input.underline(report.messages);
    this.root.ariaBusy = "false";
  }
}
