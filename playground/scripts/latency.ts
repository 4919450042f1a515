// Measures the time from a key to the frame that shows its result. Usage: npm run latency -- TOX_INI...

import { readFileSync } from "node:fs";

import { Site } from "../tests/site";

const KEYS = 31;

const site = await Site.start();
const visit = await site.open();
for (const path of process.argv.slice(2)) {
  const text = readFileSync(path, "utf8");
  await visit.paste(`${text}\n# `);
  const times: number[] = [];
  for (let key = 0; key < KEYS; key += 1) {
    const watch = await visit.page.locator("main").evaluateHandle((main) => ({
      time: new Promise<number>((resolve) => {
        let pressed = 0;
        addEventListener("keydown", (event) => (pressed = event.timeStamp), { once: true, capture: true });
        const observer = new MutationObserver(() => {
          if (main.ariaBusy === "true") return;
          observer.disconnect();
          requestAnimationFrame(() => {
            resolve(performance.now() - pressed);
          });
        });
        observer.observe(main, { attributeFilter: ["aria-busy"] });
      }),
    }));
    await visit.page.keyboard.press("x");
    times.push(await watch.evaluate(({ time }) => time));
  }
  const sorted = times.sort((a, b) => a - b).map((time) => time.toFixed(0));
  const [least, median, most] = [sorted[0], sorted[(KEYS - 1) / 2], sorted.at(-1)];
  console.log(path, `(${String(text.length)} characters): median`, median, "ms, from", least, "to", most);
}
await site.stop();
