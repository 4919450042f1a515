// The right-hand pane: the files that toxfmt would write, one at a time.

import { byId, element, keepingFocus } from "./dom";
import { Output } from "./editor";
import { ini, toml } from "./languages";
import type { OutputFile } from "../protocol";

export class Files {
  private readonly output = new Output(byId("output", HTMLElement));
  private readonly tabs = byId("files", HTMLElement);
  private files: OutputFile[] = [];
  private chosenName = "";

  get current(): OutputFile | undefined {
    return this.files.find((file) => file.name === this.chosenName) ?? this.files[0];
  }

  show(files: OutputFile[]): void {
    this.files = files;
    const { current } = this;
    const tab = (file: OutputFile) => {
      const onclick = () => {
        this.chosenName = file.name;
        this.show(this.files);
      };
      return element("button", { type: "button", ariaPressed: String(file === current), onclick }, file.name);
    };
    keepingFocus(this.tabs, () => {
      this.tabs.replaceChildren(...files.map(tab));
    });
    this.output.show(current?.text ?? "", current?.name.endsWith(".toml") === false ? ini : toml);
  }

  download(): void {
    if (!this.current) return;
    const href = URL.createObjectURL(new Blob([this.current.text], { type: "application/octet-stream" }));
    element("a", { href, download: this.current.name }).click();
    URL.revokeObjectURL(href);
  }
}
