// Runs toxfmt off the page's thread.

import { format, initSync, migrate } from "../generated/toxfmt.js";
import type { FromWorker, Report, Request, ToWorker } from "./protocol";

function respond({ mode, text, options }: Request): FromWorker {
  try {
    const json = (mode === "migrate" ? migrate : format)(text, JSON.stringify(options));
    return { report: JSON.parse(json) as Report };
  } catch (error) {
    return { crash: String(error) };
  }
}

self.onmessage = ({ data }: MessageEvent<ToWorker>) => {
  if (data instanceof WebAssembly.Module) initSync({ module: data });
  else self.postMessage(respond(data));
};
