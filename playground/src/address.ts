// Once the address holds an input, it follows each change, so that a reload never brings back an older one.

import { toFragment } from "./link";
import type { Request } from "./protocol";

/** Browsers limit how often a page may change its address, so typing must pause first. */
const PAUSE_MS = 300;

export class Address {
  private holdsInput = false;
  private timer: number | undefined;
  /** Packing takes a while, and only its latest result may be shown. */
  private latest: Request | undefined;

  async hold(request: Request): Promise<void> {
    window.clearTimeout(this.timer);
    [this.holdsInput, this.latest] = [true, request];
    const fragment = await toFragment(request);
    if (this.latest === request) history.replaceState(null, "", fragment);
  }

  follow(request: Request): void {
    if (!this.holdsInput) return;
    window.clearTimeout(this.timer);
    this.latest = undefined;
    if (location.hash) history.replaceState(null, "", location.pathname + location.search);
    this.timer = window.setTimeout(() => void this.hold(request), PAUSE_MS);
  }
}
