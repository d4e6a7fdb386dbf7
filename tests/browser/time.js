// `node time.js PAGE.html` says how long a page takes to open: the best of five, each in a new tab.

import { pathToFileURL } from "node:url";

import { launch } from "./browsers.js";

const browser = await launch();
const [elapsed, busy] = [[Infinity], [Infinity]];
for (let run = 0; run < 5; run += 1) {
  const page = await browser.newPage({ viewport: { width: 1280, height: 720 } });
  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  await page.goto(`${pathToFileURL(process.argv[2]).href}#pass=emit`);
  await page.waitForSelector("#right .row");
  const drawn = () => new Promise((done) => requestAnimationFrame(() => done(performance.now())));
  elapsed.push(Number(await page.evaluate(drawn)) / 1000);
  const { metrics } = await session.send("Performance.getMetrics");
  busy.push(metrics.find(({ name }) => name === "ProcessTime")?.value ?? NaN);
  await page.close();
}
await browser.close();
const best = (/** @type {number[]} */ seconds) => Math.min(...seconds).toFixed(2);
console.log(`opens in ${best(elapsed)} s, and takes ${best(busy)} s of processor time`);
