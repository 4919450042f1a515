// Holds the input, and sends each change of it through the engine to the results.

import { Controls } from "./view/controls";
import { byId } from "./view/dom";
import { Input } from "./view/editor";
import { Engine } from "./engine";
import { EXAMPLES } from "./examples";
import { ini, toml } from "./view/languages";
import { type Answer, type Mode, type Question, type Request, emptyReport } from "./protocol";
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
    onExample: this.loadExample.bind(this),
    onOptions: this.update.bind(this),
  });
  readonly results = new Results(this.input, new Questions(this.input, this.answer.bind(this)));

  constructor(module: WebAssembly.Module) {
    this.engine = new Engine(module, (report, request) => {
      this.results.show(request.text.trim() ? report : emptyReport(), request);
    });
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
    this.results.show(emptyReport(), { ...this.request, text: "" });
    this.update();
  }

  private loadExample(text: string): void {
    this.answers = [];
    this.input.replace(text);
  }

  private answer({ kind, subject }: Question, choice: string): void {
    this.answers = this.answers.filter((answer) => answer.kind !== kind || answer.subject !== subject);
    if (choice.trim()) this.answers.push({ kind, subject, choice });
    this.update();
  }

  private edited(): void {
    this.controls.leaveExample();
    this.update();
  }

  private update(): void {
    this.results.markOutdated();
    this.engine.run(this.request);
  }
}
