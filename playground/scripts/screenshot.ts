// Takes the README's picture from dist/.

import { Site } from "../tests/site";

const site = await Site.start();
const { page } = await site.open({ viewport: { width: 1400, height: 900 } });
await page.screenshot({ path: "../docs/playground.png" });
await site.stop();
