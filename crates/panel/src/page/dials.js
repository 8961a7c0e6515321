// Things that point left, up or right: a block instrument's needles, its commutator, and a direction switch.

import { keyFor } from "./buttons.js";
import { html, svg } from "./dom.js";
import { on, say } from "./link.js";

/** @import { Fitting } from "./types.js" */

/**
 * A fitting lists its positions as upright, left, right.
 * @param {Fitting} fitting
 */
const leftToRight = ({ words }) => [words[1], words[0], words[2]];

/**
 * @param {Fitting} fitting
 * @param {string} word
 */
export function lean(fitting, word) {
  return ["left", "upright", "right"][leftToRight(fitting).indexOf(word)] ?? "upright";
}

/**
 * The needle hangs over three named fields.
 * @param {Fitting} fitting
 */
export function dial(fitting) {
  const outlines = ["M110 10 4 60A117 117 0 0 0 68 119Z", "M110 10 68 119A117 117 0 0 0 152 119Z"];
  outlines.push("M110 10 152 119A117 117 0 0 0 216 60Z");
  const fields = leftToRight(fitting).map((word, index) => {
    const [x, y] = [110 + 62 * (index - 1), index === 1 ? 101 : 72];
    const lines = fitting.means[word].toUpperCase().split(/ (?=\S+$)/);
    const texts = lines.map((line, row) => svg("text", { x, y: y + 12 * row }, line));
    return svg("g", { class: lean(fitting, word) }, svg("path", { d: outlines[index] }), ...texts);
  });
  const needle = svg("path", { class: "pointer", d: "M105 10H115L110 76Z" });
  return svg("svg", { viewBox: "0 0 220 130" }, ...fields, needle, svg("circle", { cx: 110, cy: 10, r: 8 }));
}

/**
 * A knob, with a button for each position. It shows where the simulation has it, so a locked one stays put.
 * @param {Fitting} fitting
 * @param {string} station
 */
export function rotary(fitting, station) {
  const name = `${station} ${fitting.name}`;
  const knob = html("span", { class: "knob", role: "img", "data-control": name });
  on("set", (set) => {
    const word = set[name] ?? fitting.words[0];
    Object.assign(knob.dataset, { position: word, lean: lean(fitting, word) });
    knob.setAttribute("aria-label", `${name}: ${word}`);
  });
  const positions = leftToRight(fitting).map((word) => {
    const turn = () => say(`${name} ${word}`);
    const letter = keyFor(station, turn);
    const key = html("kbd", {}, letter?.toUpperCase() ?? "");
    const button = html("button", { "aria-label": `turn ${name} to ${word}` }, fitting.means[word], key);
    if (letter) button.setAttribute("aria-keyshortcuts", letter);
    // A second finger makes no click while the first holds the plunger.
    button.addEventListener("pointerdown", (event) => event.button === 0 && turn());
    button.addEventListener("click", (event) => event.detail === 0 && turn());
    on("set", (set) => button.setAttribute("aria-pressed", String(word === (set[name] ?? fitting.words[0]))));
    return button;
  });
  return [knob, html("span", { class: "positions" }, ...positions)];
}
