// How soon a press shows, and what an idle panel costs, with a page open in Chromium. Linux only.

import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { launch, open } from "./browser.js";
import { Operator, serve } from "./panel.js";

const PRESSES = 40;
const IDLE_SECONDS = 20;

const browser = await launch();
const { server, url } = await serve("single");
try {
  const { page } = await open(browser, url);
  const user = new Operator(page);
  await user.see("X LSS red");

  /**
   * Milliseconds from the mouse event to the end of the frame that shows the lamp's change.
   * @param {string} lamp
   * @param {"click" | "pointerdown"} type
   * @param {() => Promise<void>} work
   */
  const delay = async (lamp, type, work) => {
    const watch = await page.evaluateHandle(
      (lamp, type) => {
        let pressed = 0;
        addEventListener(type, (event) => (pressed = event.timeStamp), { capture: true, once: true });
        /** @type {Promise<number>} */
        const shown = new Promise((resolve) => {
          const observer = new MutationObserver(() => {
            observer.disconnect();
            requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - pressed)));
          });
          observer.observe(/** @type {Element} */ (document.querySelector(`[data-name="${lamp}"]`)), {
            attributes: true,
          });
        });
        return { shown };
      },
      lamp,
      type,
    );
    await work();
    return watch.evaluate(({ shown }) => shown);
  };

  const ticksPerSecond = Number(execFileSync("getconf", ["CLK_TCK"]));
  const devtools = await browser.target().createCDPSession();
  const cpuSeconds = async () => {
    const [user, system] = readFileSync(`/proc/${server.pid}/stat`, "utf8").split(") ")[1].split(" ").slice(11);
    const { processInfo } = await devtools.send("SystemInfo.getProcessInfo");
    return [(Number(user) + Number(system)) / ticksPerSecond, processInfo.reduce((sum, it) => sum + it.cpuTime, 0)];
  };
  await sleep(5000);
  const before = await cpuSeconds();
  await sleep(IDLE_SECONDS * 1000);
  const [own, browsers] = (await cpuSeconds()).map((after, index) => (100 * (after - before[index])) / IDLE_SECONDS);
  console.log(`Idle, of one core: bpac ${own.toFixed(1)}%; Chromium, all processes, no GPU ${browsers.toFixed(1)}%`);

  /** @type {number[][]} */
  const [key, ackn] = [[], []];
  for (let press = 0; press < PRESSES; press++) {
    key.push(await delay("X SM-KEY", "click", () => page.click('[data-control="X SM-KEY"]')));
    await page.click('[data-control="X-Y"]');
    await user.see("X ACKN yellow");
    await sleep(100 + press);
    ackn.push(await delay("X ACKN", "pointerdown", () => user.pressUntil("X ACKN")));
  }
  for (const [name, times] of Object.entries({
    "SM key to its lamp, with the key's 9 ms of travel": key,
    "ACKN to its lamp, with the logic's own time": ackn,
  })) {
    times.sort((a, b) => a - b);
    console.log(`${name}: median ${times[PRESSES / 2].toFixed(0)} ms, worst ${times[PRESSES - 1].toFixed(0)} ms`);
  }
} finally {
  server.kill();
  await browser.close();
}
