// The questions of a migration, as choices.

import { spelt } from "../answers";
import { byId, element, keepingFocus, prose } from "./dom";
import type { Input } from "./editor";
import { lineLink } from "./messages";
import type { Answer, Question } from "../protocol";

/** An empty `choice` takes an answer back. */
type OnAnswer = (answer: Answer) => void;

export class Questions {
  private readonly list = byId("questions", HTMLElement);
  /** What the controls were made from. They are not made again for an answer, as one may be being typed. */
  private shown = "";

  constructor(
    private readonly input: Input,
    private readonly onAnswer: OnAnswer,
  ) {}

  private get isTyping(): boolean {
    return this.list.querySelector("input[type=text]:focus") !== null;
  }

  /** Says what became of earlier answers. */
  tell(text: string): void {
    byId("dropped", HTMLElement).replaceChildren(...(text ? prose(text) : []));
  }

  /** A refused file has no questions, but an answer may be the cause. So each can be seen, and taken back. */
  showAnswers(answers: Answer[]): void {
    // Words that are half typed may be refused for a moment.
    if (this.isTyping) return;
    const item = (answer: Answer) => {
      const onclick = () => {
        this.onAnswer({ ...answer, choice: "" });
      };
      const takeBack = element("button", { type: "button", onclick }, "Take it back");
      return element("fieldset", {}, element("p", {}, "Your answer: ", element("code", {}, spelt(answer))), takeBack);
    };
    this.shown = "";
    this.list.replaceChildren(...answers.map(item));
  }

  show(questions: Question[]): void {
    const lines = questions.map(({ span }) => span && this.input.lineOf(span));
    const key = JSON.stringify([lines, questions.map((question) => ({ ...question, answer: null }))]);
    if (this.isTyping && key === this.shown) return;
    this.shown = key;
    keepingFocus(this.list, () => {
      this.list.replaceChildren(...questions.map((question, index) => this.fieldset(question, `q${String(index)}`)));
    });
  }

  private fieldset(question: Question, group: string): HTMLElement {
    const { kind, subject, why, span, choices, takesText } = question;
    const title = element("span", { className: "code" }, subject ? `${kind}: ${subject}` : kind);
    const legend = element("legend", { className: "head" }, title, ...lineLink(span, this.input));
    const labels = choices.map(([name, description], index) => {
      const onchange = () => {
        this.onAnswer({ kind, subject, choice: name });
      };
      const checked = question.answer === name;
      const radio = element("input", { type: "radio", name: group, value: name, checked, onchange });
      const tag = index === 0 ? [" ", element("small", {}, "(default)")] : [];
      return element("label", {}, radio, element("span", {}, ...prose(description), ...tag));
    });
    if (takesText) labels.push(this.ownWords(question));
    return element("fieldset", {}, legend, element("p", {}, ...prose(why)), ...labels);
  }

  private ownWords(question: Question): HTMLLabelElement {
    const isChoice = question.choices.some(([name]) => name === question.answer);
    const value = isChoice ? "" : (question.answer ?? "");
    const field = element("input", { type: "text", value, spellcheck: false, autocapitalize: "off" });
    field.oninput = () => {
      field
        .closest("fieldset")
        ?.querySelectorAll("input")
        .forEach((radio) => (radio.checked = false));
      this.onAnswer({ kind: question.kind, subject: question.subject, choice: field.value });
    };
    return element("label", { className: "words" }, "or use these words:", field);
  }
}
