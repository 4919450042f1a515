// Holds the input, and sends each change of it through the engine to the results.

import { isTaken, spelt, withAnswer } from "./answers";
import { Controls } from "./view/controls";
import { byId } from "./view/dom";
import { Input } from "./view/editor";
import { Engine } from "./engine";
import { EXAMPLES } from "./examples";
import { ini, toml } from "./view/languages";
import { type Action, type Answer, type Mode, type Report, type Request, emptyReport } from "./protocol";
import { Questions } from "./view/questions";
import { Results } from "./view/results";

const HINTS = {
  migrate: "Paste your tox.ini, your setup.cfg, or a pyproject.toml with legacy_tox_ini",
  format: "Paste your tox.toml, or a pyproject.toml with [tool.tox]",
};

export class Page {
  private mode: Mode = "migrate";
  private answers: Answer[] = [];
  /** The text of the mode that is not shown is kept. */
  private readonly texts = { migrate: EXAMPLES.migrate[0][1], format: EXAMPLES.format[0][1] };
  private readonly input = new Input(byId("input", HTMLElement), this.edited.bind(this));
  private readonly engine: Engine;
  private readonly controls = new Controls({
    onMode: this.switchTo.bind(this),
    onText: this.input.replace.bind(this.input),
    onOptions: this.update.bind(this),
  });
  private readonly questions = new Questions(this.input, this.answer.bind(this));
  readonly results = new Results(this.input, this.questions, this.act.bind(this));

  constructor(
    module: WebAssembly.Module,
    private readonly onChange: (request: Request) => void,
  ) {
    this.engine = new Engine(module, this.receive.bind(this));
    this.showMode();
  }

  get request(): Request {
    return { mode: this.mode, text: this.input.text, options: { ...this.controls.options, answers: this.answers } };
  }

  open({ mode, text, options }: Request): void {
    this.texts[this.mode] = this.input.text;
    [this.mode, this.texts[mode], this.answers, this.controls.options] = [mode, text, options.answers, options];
    this.showMode();
  }

  private switchTo(mode: Mode): void {
    this.texts[this.mode] = this.input.text;
    this.mode = mode;
    this.showMode();
  }

  private showMode(): void {
    const text = this.texts[this.mode];
    this.controls.showMode(this.mode, text);
    this.input.open(text, this.mode === "migrate" ? ini : toml, HINTS[this.mode]);
    this.results.clear(this.request);
    this.update();
  }

  private answer(answer: Answer): void {
    this.answers = withAnswer(this.answers, answer);
    this.questions.tell("");
    this.update();
  }

  /** Does what a remedy says. */
  private act(action: Action): void {
    const { text, options } = this.request;
    if (action.type === "answer") {
      this.answer({ kind: action.kind, subject: action.subject, choice: action.choice });
    } else if (action.type === "mode") {
      this.open({ mode: action.mode, text, options: { ...options, answers: [] } });
    } else {
      if (action.type === "force") options.force = true;
      else if (action.type === "targetTox") options.targetTox = action.release;
      else options.toPyproject = false;
      this.controls.options = options;
      this.update();
    }
  }

  private edited(isNewFile: boolean): void {
    this.controls.leaveExample();
    if (isNewFile) this.results.clear(this.request);
    if (isNewFile && this.mode === "migrate" && this.answers.length > 0) {
      this.answers = [];
      this.questions.tell("This is another file, so your answers are dropped.");
    }
    this.update();
  }

  private update(): void {
    this.results.markOutdated();
    this.engine.run(this.request);
    this.onChange(this.request);
  }

  private receive(report: Report, request: Request): void {
    // A refusal, or a list that is cut short, does not show which questions there are.
    if (request.mode === "migrate" && report.files.length > 0 && report.leftOut === 0) {
      const dropped = this.answers.filter((answer) => !isTaken(answer, report.questions));
      if (dropped.length > 0) {
        this.answers = this.answers.filter((answer) => !dropped.includes(answer));
        const names = dropped.map((answer) => `\`${spelt(answer)}\``).join(", ");
        this.questions.tell(`Dropped, because it no longer fits the file: ${names}.`);
        this.onChange(this.request);
      }
    }
    this.results.show(request.text.trim() ? report : emptyReport(), this.request);
  }
}
