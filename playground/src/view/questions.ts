// The questions of a migration, as choices.

import { byId, element, keepingFocus, prose } from "./dom";
import type { Input } from "./editor";
import { lineLink } from "./messages";
import type { Question } from "../protocol";

/** `choice` is empty to take an answer back. */
type OnAnswer = (question: Question, choice: string) => void;

export class Questions {
  private readonly list = byId("questions", HTMLElement);
  /** What the controls were made from. They are not made again for an answer, as one may be being typed. */
  private shown = "";

  constructor(
    private readonly input: Input,
    private readonly onAnswer: OnAnswer,
  ) {}

  show(questions: Question[]): void {
    const lines = questions.map(({ span }) => span && this.input.lineOf(span));
    const key = JSON.stringify([lines, questions.map((question) => ({ ...question, answer: null }))]);
    const isTyping = this.list.querySelector("input[type=text]:focus") !== null;
    if (isTyping && key === this.shown) return;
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
        this.onAnswer(question, name);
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
      this.onAnswer(question, field.value);
    };
    return element("label", { className: "words" }, "or use these words:", field);
  }
}
