// Serves dist/ on the loopback interface, and opens it in Chromium.

import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

import { context } from "esbuild";
import { type Browser, type BrowserContextOptions, type Page, chromium } from "playwright-core";

function findChromium(): string {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const names = ["chromium", "chromium-browser", "google-chrome"];
  const found = process.env.CHROMIUM ?? names.flatMap((name) => folders.map((to) => join(to, name))).find(existsSync);
  if (!found) throw new Error("install Chromium, or name it in CHROMIUM");
  return found;
}

export class Site {
  private constructor(
    readonly url: string,
    private readonly browser: Browser,
    private readonly stopServing: () => Promise<void>,
  ) {}

  static async start(): Promise<Site> {
    const browser = await chromium.launch({
      executablePath: findChromium(),
      args: ["--disable-gpu", "--disable-quic"],
    });
    const server = await context({});
    const { port } = await server.serve({ servedir: "dist", host: "127.0.0.1", port: 0 });
    return new Site(`http://127.0.0.1:${String(port)}/`, browser, () => server.dispose());
  }

  async open(options: BrowserContextOptions = {}, url = this.url): Promise<Visit> {
    const page = await this.browser.newPage({ permissions: ["clipboard-read", "clipboard-write"], ...options });
    const visit = new Visit(page);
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
  }
}

/** One tab, used as a visitor would use it. */
export class Visit {
  readonly errors: string[] = [];

  constructor(readonly page: Page) {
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

  async input(): Promise<string> {
    await this.page.getByLabel("Your file").press("ControlOrMeta+a");
    await this.page.keyboard.press("ControlOrMeta+c");
    return this.clipboard();
  }

  /** The file that is shown, by way of the Copy button. */
  async result(): Promise<string> {
    await this.page.locator("#notice").evaluate((node) => (node.textContent = ""));
    await this.page.locator("#copy").dispatchEvent("click");
    await this.page.waitForSelector("#notice:not(:empty)");
    return this.clipboard();
  }

  /** Every file that would be written, by its name. */
  async files(): Promise<Map<string, string>> {
    const files = new Map<string, string>();
    for (const tab of await this.page.locator("#files button").all()) {
      await tab.dispatchEvent("click");
      files.set(await tab.innerText(), await this.result());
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
