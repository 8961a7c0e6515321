// The block manuals' workings at the panels, in Chromium.

import assert from "node:assert/strict";
import { checkLayout, panelTest, saveAndReplay } from "./panel-harness.js";

panelTest("a second train follows the first", "single --intermediate-block", async (user) => {
  await user.click("10× fast");
  await user.turn("X SM-KEY", "in");
  await user.turn("Y SM-KEY", "in");
  await user.rotate("X DIRECTION", "going");
  await user.read("#sentence", "X cannot set the direction to going: the direction at Y is not set to coming.");
  await user.read("#circuits li:last-child svg", "OPEN");
  await user.rotate("Y DIRECTION", "coming");
  await user.see("Y DIRECTION-COMING green", "X DIRECTION-GOING green");
  await user.takeLineClear();

  await user.click("Send: train 1 from X");
  await user.read('[data-train="X 1"]', "waiting for the X IB signal");
  await user.see("X SECTION(N) red", "X LSS red", "X TGT green");
  await user.turn("X LSS-CONTROL", "normal");
  await user.turn("X IBS-CONTROL", "reverse");
  await user.read('[data-train="X 1"]', "waiting for the Y home signal");
  await user.see("X SECTION(N) green", "X SECTION(F) red", "X IBS red", "X TGT red", "Y TCF red");
  await user.turn("X IBS-CONTROL", "normal");
  await user.see("X SNK yellow");
  await user.click("Send: train 2 from X");
  await user.read('[data-train="X 2"]', "waiting for the X IB signal");
  await user.turn("X LSS-CONTROL", "normal");

  await user.click("Receive: train 1 from X");
  await user.read('[data-train="X 1"]', "standing at Y");
  await user.turn("Y HOME-CONTROL", "normal");
  await user.see("X LINE-CLOSED yellow", "Y LINE-CLOSED yellow", "X SECTION(N) red");
  assert.match(await saveAndReplay(user), /^intermediate_block = true$/m);
});

panelTest(
  "one finger holds SCK and another takes out the slip siding key",
  "single --siding-keys",
  async (user, page) => {
    await page.tap('[data-control="X SLIP-KEY"]');
    await user.read("#sentence", "X cannot take out the slip siding key: SCK is not pressed at X.");
    await user.takeLineClear();
    await user.withFingerOn("X SCK", async () => {
      await user.see("X SNK off");
      await user.secondFinger('[data-control="X CATCH-KEY"]');
      await user.read("#sentence", "X cannot take out the catch siding key: X has granted no line clear.");
      await user.secondFinger('[data-control="X SLIP-KEY"]');
      await user.see("X SLIP-KEY red", "X CATCH-KEY green");
    });
    await user.turn("X SLIP-KEY", "in");
    await user.see("X SLIP-KEY green", "X SNK yellow");
  },
  { width: 390, height: 1000, hasTouch: true, isMobile: true },
);

panelTest(
  "a dispatch, with the commutator turned by mouse, keyboard and touch",
  "sge",
  async (user, page) => {
    await user.click("10× fast");
    await user.turn("Y SM-KEY", "in");
    await user.click("turn Y COMMUTATOR to line-clear");
    await user.read("#sentence", "Y cannot turn the commutator: the plunger at Y is not pressed.");
    await user.click("hold Y PLUNGER");
    await user.see("X BELL ringing", "Y COMMUTATOR-LOCK free");
    await user.rotate("Y COMMUTATOR", "line-clear");
    await user.click("hold Y PLUNGER");
    await user.see("Y LOWER-NEEDLE line-clear", "X UPPER-NEEDLE line-clear", "Y COMMUTATOR-LOCK locked");
    await user.read('[data-name="X UPPER-NEEDLE"] .caption', "Line Clear");

    await user.click("Send: train from X");
    await user.read('[data-train="X"]', "waiting for the Y home signal");
    await user.turn("X LSS-CONTROL", "normal");
    await page.keyboard.down("a");
    await user.see("Y COMMUTATOR-LOCK free");
    await page.keyboard.press("s");
    await user.see("X UPPER-NEEDLE train-on-line", "Y COMMUTATOR-LOCK locked");
    await page.keyboard.press("d");
    await user.read("#sentence", "Y cannot turn the commutator: the axle counter at Y shows the line from X occupied.");
    await user.read("#circuits li:first-child h3", "The back contact of TOLSR is open.");
    await page.keyboard.up("a");

    await user.click("Receive: train from X");
    await user.read('[data-train="X"]', "standing at Y");
    await user.turn("Y HOME-CONTROL", "normal");
    await user.withFingerOn("Y PLUNGER", async () => {
      await user.see("Y COMMUTATOR-LOCK free", "Y LOWER-NEEDLE train-on-line");
      await user.secondFinger('[aria-label="turn Y COMMUTATOR to line-closed"]');
      await user.see("Y LOWER-NEEDLE line-closed", "X UPPER-NEEDLE line-closed");
    });
    assert.match(await saveAndReplay(user), /^line = "sge"$/m);
    await checkLayout(page);
  },
  { width: 1280, height: 900, hasTouch: true },
);

panelTest(
  "a preparatory reset needs both ends and a piloted train, and the fullest panel fits",
  "single --intermediate-block --siding-keys --axle-counter-reset preparatory",
  async (user, page) => {
    await user.click("10× fast");
    await user.click("X-IB AXLE-COUNTER fail");
    await user.see("X SECTION(N) red", "Y SECTION(F) red");
    await user.turn("X RESET-KEY", "in");
    await user.turn("Y RESET-KEY", "in");
    await user.click("X RESET(N) button");
    await user.seeButton("X RESET(N)", true);
    await user.seeButton("X RESET(N)", false);
    await user.see("X AXLE-COUNTER(N) failed");
    await user.pressUntil("Y RESET(F)", "X PREPARATORY(N) yellow", "Y PREPARATORY(F) yellow", "X SECTION(N) red");
    await user.click("Pass signal at ON: train 1 from X");
    await user.read('[data-train="X 1"]', "waiting for the X IB signal");
    await user.click("Pass signal at ON: train 1 from X");
    await user.see("X PREPARATORY(N) off", "X SECTION(N) green");
    assert.match(await saveAndReplay(user), /^axle_counter_reset = "preparatory"$/m);
    await checkLayout(page);
  },
);
