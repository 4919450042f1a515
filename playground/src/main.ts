// Loads the WebAssembly, opens the link's input if there is one, and wires the buttons.

import { byId } from "./view/dom";
import { fromFragment, toFragment } from "./link";
import { Page } from "./page";

/** Named by scripts/bundle.ts after its content, so that no cache pairs it with another build's script. */
declare const WASM_FILE: string;

const NOTICE_MS = 4000;
const notice = byId("notice", HTMLElement);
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
    if (request) page.open(request);
  } catch {
    tell("This link is cut short, damaged or too large, so its input cannot be shown.", 3 * NOTICE_MS);
  }
}

async function start(): Promise<void> {
  const response = await fetch(WASM_FILE);
  const page = new Page(await WebAssembly.compile(await response.arrayBuffer()));
  const { files } = page.results;
  byId("download", HTMLButtonElement).onclick = files.download.bind(files);
  byId("copy", HTMLButtonElement).onclick = async () => {
    if (files.current) await copy(files.current.text, `Copied ${files.current.name}.`, "Download the file instead.");
  };
  byId("share", HTMLButtonElement).onclick = async () => {
    history.replaceState(null, "", await toFragment(page.request));
    await copy(location.href, "Copied a link that holds your input.", "The link is in the address bar.");
  };
  window.onhashchange = () => openLink(page);
  await openLink(page);
}

start().catch((error: unknown) => {
  tell(`The playground could not start: ${String(error)}`);
});
