// The right-hand pane: the files that toxfmt would write, one at a time.

import { needsArchive } from "../download";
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
      const title = file.isPart ? `add to ${file.name}` : file.name;
      return element("button", { type: "button", ariaPressed: String(file === current), onclick }, title);
    };
    keepingFocus(this.tabs, () => {
      this.tabs.replaceChildren(...files.map(tab));
    });
    byId("part", HTMLElement).textContent = current?.isPart
      ? `This is not the whole file. Add it to your ${current.name}, or create one if you have none.`
      : "";
    const [copy, download] = [byId("copy", HTMLButtonElement), byId("download", HTMLButtonElement)];
    copy.disabled = download.disabled = !current;
    download.textContent = current && needsArchive(current) ? "Download as zip" : "Download";
    this.output.show(current?.text ?? "", current?.name.endsWith(".toml") === false ? ini : toml);
  }

  forgetChoice(): void {
    this.chosenName = "";
  }
}
