// The form above the editors, which holds the mode and the options.

import { byId, element } from "./dom";
import { EXAMPLES } from "../examples";
import type { Mode, Options } from "../protocol";

interface Handlers {
  onMode: (mode: Mode) => void;
  /** Gets an example, or nothing to clear the text. */
  onText: (text: string) => void;
  onOptions: () => void;
}

export class Controls {
  private readonly modes = { migrate: byId("migrate", HTMLInputElement), format: byId("format", HTMLInputElement) };
  private readonly example = byId("example", HTMLSelectElement);
  private readonly targetTox = byId("target-tox", HTMLSelectElement);
  private readonly destination = byId("destination", HTMLSelectElement);
  private readonly buildFile = byId("build-file", HTMLInputElement);
  private readonly force = byId("force", HTMLInputElement);
  private readonly style = byId("style", HTMLSelectElement);

  constructor({ onMode, onText, onOptions }: Handlers) {
    for (const mode of ["migrate", "format"] as const) {
      this.modes[mode].onchange = () => {
        onMode(mode);
      };
    }
    for (const control of [this.targetTox, this.destination, this.buildFile, this.force, this.style])
      control.onchange = onOptions;
    byId("clear", HTMLButtonElement).onclick = () => {
      onText("");
    };
    this.example.onchange = () => {
      const index = this.example.selectedIndex;
      const example = EXAMPLES[this.modes.format.checked ? "format" : "migrate"][index - 1];
      if (example) onText(example[1]);
      this.example.selectedIndex = index;
    };
  }

  get options(): Omit<Options, "answers"> {
    const toPyproject = this.destination.value === "pyproject";
    return {
      hasBuildFile: this.buildFile.checked,
      toPyproject,
      targetTox: this.targetTox.value,
      force: this.force.checked,
      style: this.style.value,
    };
  }

  set options({ hasBuildFile, toPyproject, targetTox, force, style }: Omit<Options, "answers">) {
    if (![...this.targetTox.options].some((option) => option.value === targetTox)) {
      this.targetTox.append(element("option", {}, targetTox));
    }
    this.targetTox.value = targetTox;
    this.destination.value = toPyproject ? "pyproject" : "tox.toml";
    this.buildFile.checked = hasBuildFile;
    this.force.checked = force;
    this.style.value = style;
  }

  showMode(mode: Mode, text: string): void {
    this.modes[mode].checked = true;
    document.body.dataset.mode = mode;
    const examples = EXAMPLES[mode].map(([title, example]) => element("option", { selected: example === text }, title));
    this.example.replaceChildren(element("option", { hidden: true }, "Choose…"), ...examples);
  }

  /** After an edit the text is no example, and the same one can be chosen again. */
  leaveExample(): void {
    this.example.selectedIndex = 0;
  }
}
