// Each module's card, with its fault codes in words and START, and the failures that can be put on it.

import { pushButton } from "./buttons.js";
import { byId, html } from "./dom.js";
import { on, onShown } from "./link.js";
import { selector } from "./switches.js";
import { STATIONS } from "./types.js";

/** @import { Fault, Layout, Switch } from "./types.js" */

/** @type {Fault[]} */
const NO_FAULT = [
  { word: "none", words: "Running." },
  { word: "waiting", words: "Waiting for START." },
  { word: "unpowered", words: "No power." },
];

/**
 * @param {string} station
 * @param {string} channel
 * @param {Fault[]} faults
 */
function status(station, channel, faults) {
  const name = `${station} FAULT(${channel})`;
  const words = html("span");
  const line = html("p", { class: "status", "data-name": name }, html("b", {}, `Channel ${channel}: `), words);
  onShown(name, (word) => {
    line.dataset.shows = word;
    words.textContent = [...NO_FAULT, ...faults].find((fault) => fault.word === word)?.words ?? word;
  });
  return line;
}

/**
 * Says what the fault lamp means while the module is running.
 * @param {string} station
 */
function faultyInput(station) {
  const line = html("p", { class: "status", hidden: "" }, "Fault lamp: a contact pair needs repair.");
  const shown = { running: false, lit: false };
  const show = () => (line.hidden = !(shown.running && shown.lit));
  onShown(`${station} MODULE`, (word) => {
    shown.running = word === "running";
    show();
  });
  onShown(`${station} FAULT-LAMP`, (word) => {
    shown.lit = word === "lit";
    show();
  });
  return line;
}

/** @param {Switch[]} wires */
function wireList(wires) {
  const summary = html("summary");
  on("set", (set) => {
    const failed = wires.filter(({ name }) => name in set).map(({ name, label }) => `${label} ${set[name]}`);
    summary.textContent = `Contact wires: ${failed.join(", ") || "all ok"}`;
  });
  return html("details", {}, summary, html("div", { class: "selectors" }, ...wires.map(selector)));
}

/** @param {Layout} layout */
export function buildRacks({ faces, faults }) {
  /** @param {Switch} control */
  const isCommon = (control) => faces.every((face) => face.switches.some(({ name }) => name === control.name));
  byId("common").append(...faces[0].switches.filter(isCommon).map(selector));
  faces.forEach(({ switches }, end) => {
    const station = STATIONS[end];
    const failures = switches.filter((control) => control.group === "failure" && !isCommon(control));
    const rack = html(
      "div",
      {},
      html("h3", {}, `Module at ${station} `, pushButton(station, "START").cap),
      html("div", { role: "status" }, status(station, "A", faults), status(station, "B", faults), faultyInput(station)),
      html("div", { class: "selectors" }, ...failures.map(selector)),
      wireList(switches.filter(({ group }) => group === "wire")),
    );
    byId("racks").append(rack);
  });
}
