// What the tests of the pages share: headless Chromium, and the command under test.

import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import puppeteer from "puppeteer-core";

/** @import { Browser, Page, Viewport } from "puppeteer-core" */

const root = fileURLToPath(new URL("../..", import.meta.url));

/** The command, as `make test-pages` builds it. */
export const bpac = process.env.BPAC ?? `${process.env.CARGO_TARGET_DIR ?? `${root}target`}/debug/bpac`;

function chromium() {
  const name = process.env.BPAC_CHROMIUM ?? "chromium";
  try {
    return execFileSync("sh", ["-c", 'command -v "$0"', name], { encoding: "utf8" }).trim();
  } catch {
    throw new Error(`${name} was not found. Run \`sudo apt-get install chromium\`, or set BPAC_CHROMIUM to its path`);
  }
}

export function launch() {
  return puppeteer.launch({
    executablePath: chromium(),
    args: [
      // Chromium's sandbox does not start as root.
      ...(process.getuid?.() === 0 ? ["--no-sandbox"] : []),
      "--disable-gpu",
      "--disable-quic",
      "--no-first-run",
      "--disable-background-networking",
      "--disable-component-update",
      "--disable-sync",
    ],
  });
}

/**
 * Opens a page. `problems` fills with its console errors, exceptions, dialogs and failed requests.
 * @param {Browser} browser
 * @param {string} url
 * @param {Viewport} viewport
 * @returns {Promise<{ page: Page, problems: string[] }>}
 */
export async function open(browser, url, viewport = { width: 1280, height: 900 }) {
  const page = await browser.newPage();
  /** @type {string[]} */
  const problems = [];
  page.on("console", (message) => {
    if (["error", "warn"].includes(message.type())) problems.push(`console: ${message.text()}`);
  });
  page.on("pageerror", (error) => problems.push(`exception: ${error}`));
  page.on("dialog", (dialog) => {
    problems.push(`dialog: ${dialog.message()}`);
    void dialog.dismiss();
  });
  page.on("requestfailed", (request) => {
    // Leaving a page, or a download, aborts a request.
    if (request.failure()?.errorText !== "net::ERR_ABORTED") problems.push(`failed: ${request.url()}`);
  });
  page.on("response", (response) => {
    if (response.status() >= 400) problems.push(`${response.status()}: ${response.url()}`);
  });
  await page.setViewport(viewport);
  await page.goto(url);
  return { page, problems };
}
