// Serves dist/ on the loopback interface, and opens it in Chromium or Firefox.

import { existsSync, mkdtempSync, readFileSync, readdirSync, rmSync, statSync } from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { setTimeout } from "node:timers/promises";

import { context } from "esbuild";
import { type Browser, type BrowserContextOptions, type Page, chromium, firefox } from "playwright-core";

export type BrowserName = "Chromium" | "Firefox";

function find(browser: BrowserName, programs: string[]): string {
  const [variable, folders] = [browser.toUpperCase(), (process.env.PATH ?? "").split(delimiter)];
  const found =
    process.env[variable] ?? programs.flatMap((name) => folders.map((to) => join(to, name))).find(existsSync);
  if (!found) throw new Error(`install ${browser}, or name it in ${variable}`);
  return found;
}

function launch(browser: BrowserName, downloadsPath: string): Promise<Browser> {
  if (browser === "Chromium") {
    const executablePath = find(browser, ["chromium", "chromium-browser", "google-chrome"]);
    return chromium.launch({ executablePath, args: ["--disable-gpu", "--disable-quic"] });
  }
  // This channel drives an ordinary Firefox, and not Playwright's own build. The preference lets tests read the clipboard.
  const firefoxUserPrefs = { "dom.events.testing.asyncClipboard": true };
  return firefox.launch({
    channel: "moz-firefox",
    executablePath: find(browser, ["firefox", "firefox-esr"]),
    firefoxUserPrefs,
    downloadsPath,
  });
}

/** Firefox first saves an empty file under the name, and fills a `.part` file beside it. */
async function takeDownload(folder: string): Promise<[string, Buffer]> {
  for (let tries = 0; tries < 300; tries += 1) {
    const name = readdirSync(folder).find(
      (name) => !name.endsWith(".part") && statSync(join(folder, name), { throwIfNoEntry: false })?.size,
    );
    if (name) {
      const bytes = readFileSync(join(folder, name));
      rmSync(join(folder, name));
      return [name, bytes];
    }
    await setTimeout(100);
  }
  throw new Error("nothing was downloaded");
}

export class Site {
  private constructor(
    readonly url: string,
    private readonly name: BrowserName,
    private readonly downloads: string,
    private readonly browser: Browser,
    private readonly stopServing: () => Promise<void>,
  ) {}

  static async start(name: BrowserName = "Chromium"): Promise<Site> {
    const downloads = mkdtempSync(join(tmpdir(), "toxfmt-downloads-"));
    const browser = await launch(name, downloads);
    const server = await context({});
    const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: 0 });
    return new Site(`http://127.0.0.1:${String(port)}/`, name, downloads, browser, () => server.dispose());
  }

  async open(options: BrowserContextOptions = {}, url = this.url): Promise<Visit> {
    const permissions = this.name === "Chromium" ? ["clipboard-read", "clipboard-write"] : [];
    const page = await this.browser.newPage({ permissions, ...options });
    const visit = new Visit(page, this.name === "Firefox" ? this.downloads : undefined);
    await page.goto(url);
    await visit.settled();
    return visit;
  }

  async closeTabs(): Promise<void> {
    await Promise.all(this.browser.contexts().map((tab) => tab.close()));
  }

  async stop(): Promise<void> {
    await this.browser.close();
    await this.stopServing();
    rmSync(this.downloads, { recursive: true, force: true });
  }
}

/** One tab, used as a visitor would use it. */
export class Visit {
  readonly errors: string[] = [];

  constructor(
    readonly page: Page,
    /** Where the browser saves files, if Playwright does not hear of its downloads. */
    private readonly downloads?: string,
  ) {
    page.on("pageerror", (error) => this.errors.push(error.message));
    page.on("console", (message) => {
      if (message.type() === "error") this.errors.push(message.text());
    });
  }

  async settled(): Promise<void> {
    await this.page.waitForSelector("main[aria-busy=false]");
  }

  async choose(label: string): Promise<void> {
    await this.page.getByLabel(label).check();
    await this.settled();
  }

  async select(label: string, value: string | { index: number }): Promise<void> {
    await this.page.getByLabel(label).selectOption(value);
    await this.settled();
  }

  /** Pastes `text`, `times` over, in the place of the input. Does not wait for the result. */
  async startPasting(text: string, times = 1): Promise<void> {
    const input = this.page.getByLabel("Your file");
    await input.press("ControlOrMeta+a");
    await input.evaluate(
      (node, pasted) => {
        const clipboardData = new DataTransfer();
        const parts = Array.from({ length: pasted.times }, (_, n) => pasted.text.replaceAll("<n>", String(n)));
        clipboardData.setData("text/plain", parts.join(""));
        node.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
      },
      { text, times },
    );
  }

  async paste(text: string): Promise<void> {
    await this.startPasting(text);
    await this.settled();
  }

  /** Replaces the text with the keyboard, which works in every browser. */
  async type(text: string): Promise<void> {
    await this.page.click("#clear");
    await this.page.keyboard.insertText(text);
    await this.settled();
  }

  /** Adds to the end of the text, so that it stays the same file. */
  async append(text: string): Promise<void> {
    await this.page.getByLabel("Your file").press("ControlOrMeta+End");
    await this.page.keyboard.insertText(text);
    await this.settled();
  }

  async press(button: string): Promise<void> {
    await this.page.getByRole("button", { name: button }).click();
    await this.settled();
  }

  /** The name and the bytes of what the Download button saves. */
  async download(): Promise<[string, Buffer]> {
    if (this.downloads) {
      await this.page.click("#download");
      return takeDownload(this.downloads);
    }
    const [download] = await Promise.all([this.page.waitForEvent("download"), this.page.click("#download")]);
    return [download.suggestedFilename(), readFileSync(await download.path())];
  }

  async input(): Promise<string> {
    await this.page.getByLabel("Your file").press("ControlOrMeta+a");
    await this.page.keyboard.press("ControlOrMeta+c");
    return this.clipboard();
  }

  /** The file that is shown, by way of the Copy button. */
  result(): Promise<string> {
    return this.copiedBy("#copy");
  }

  link(): Promise<string> {
    return this.copiedBy("#share");
  }

  private async copiedBy(button: string): Promise<string> {
    await this.page.locator("#notice").evaluate((node) => (node.textContent = ""));
    await this.page.click(button);
    await this.page.waitForSelector("#notice:not(:empty)");
    return this.clipboard();
  }

  /** Every file that would be written, by its name. */
  async files(): Promise<Map<string, string>> {
    const files = new Map<string, string>();
    for (const tab of await this.page.locator("#files button").all()) {
      await tab.dispatchEvent("click");
      files.set((await tab.innerText()).replace("add to ", ""), await this.result());
    }
    await this.page.locator("#files button").first().dispatchEvent("click");
    return files;
  }

  clipboard(): Promise<string> {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  text(selector: string): Promise<string> {
    return this.page.locator(selector).innerText();
  }
}
