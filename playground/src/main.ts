// Loads the WebAssembly, opens the link's input if there is one, and wires the buttons.

import { Address } from "./address";
import { byId } from "./view/dom";
import { download } from "./download";
import { fromFragment } from "./link";
import { Page } from "./page";

/** Named by scripts/bundle.ts after its content, so that no cache pairs it with another build's script. */
declare const WASM_FILE: string;

const NOTICE_MS = 4000;
const notice = byId("notice", HTMLElement);
const address = new Address();
let noticeTimer: number | undefined;

function tell(text: string, milliseconds?: number): void {
  window.clearTimeout(noticeTimer);
  notice.textContent = text;
  if (milliseconds) noticeTimer = window.setTimeout(() => (notice.textContent = ""), milliseconds);
}

async function copy(text: string, done: string, otherwise: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    tell(done, NOTICE_MS);
  } catch {
    tell(`The browser does not let this page copy. ${otherwise}`, 2 * NOTICE_MS);
  }
}

async function openLink(page: Page): Promise<void> {
  try {
    const request = await fromFragment(location.hash);
    if (!request) return;
    page.open(request);
    await address.hold(request);
  } catch {
    tell("This link is cut short, damaged or too large, so its input cannot be shown.", 3 * NOTICE_MS);
  }
}

async function start(): Promise<void> {
  const response = await fetch(WASM_FILE);
  const page = new Page(await WebAssembly.compile(await response.arrayBuffer()), address.follow.bind(address));
  const { files } = page.results;
  byId("download", HTMLButtonElement).onclick = () => {
    if (files.current) download(files.current);
  };
  byId("copy", HTMLButtonElement).onclick = async () => {
    if (!files.current) return;
    const { name, text, isPart } = files.current;
    await copy(text, isPart ? `Copied the part to add to ${name}.` : `Copied ${name}.`, "Download the file instead.");
  };
  byId("share", HTMLButtonElement).onclick = async () => {
    await address.hold(page.request);
    await copy(location.href, "Copied a link that holds your input.", "The link is in the address bar.");
  };
  window.onhashchange = () => openLink(page);
  await openLink(page);
}

start().catch((error: unknown) => {
  byId("summary", HTMLElement).textContent = "";
  tell(`The playground could not start: ${String(error)}`);
});
