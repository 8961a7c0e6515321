// The other tests pass when there are no problems, so the watch for them has to work.

import assert from "node:assert/strict";
import { test } from "node:test";
import { launch, open } from "./browser.js";

test("console errors, exceptions and dialogs are noticed", async (context) => {
  const browser = await launch();
  context.after(() => browser.close());
  const script = "console.error('a'); alert('b'); throw new Error('c')";
  const { page, problems } = await open(browser, `data:text/html,<script>${script}</script>`);
  await page.title();
  assert.deepEqual(problems.map((problem) => problem.split(":")[0]).sort(), ["console", "dialog", "exception"]);
});
