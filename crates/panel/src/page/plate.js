// A face plate. Every lamp shows what the logic drives at this instant, in colour and in a word.

import { pushButton } from "./buttons.js";
import { dial, lean, rotary } from "./dials.js";
import { html, svg } from "./dom.js";
import { onShown } from "./link.js";
import { sounder } from "./sound.js";
import { toggle } from "./switches.js";

/** @import { Face, Fitting } from "./types.js" */
/** @typedef {(fitting: Fitting, station: string) => HTMLElement} Maker */

/** @param {Fitting} fitting */
const engraving = (fitting) => html("span", { class: "engraving" }, fitting.label ?? fitting.name);

/**
 * @param {Fitting} fitting
 * @param {string} station
 * @param {Node[]} parts
 * @param {(word: string) => string} caption
 */
function indication(fitting, station, parts, caption) {
  const name = `${station} ${fitting.name}`;
  const words = html("span", { class: "caption" });
  const element = html("div", { role: "img", "data-name": name }, ...parts, words);
  onShown(name, (word) => {
    element.dataset.shows = word;
    element.setAttribute("aria-label", `${name}: ${word}`);
    words.textContent = caption(word);
  });
  return element;
}

/** @type {Maker} */
function arrow(fitting, station) {
  const head = svg("svg", { viewBox: "0 0 60 80" }, svg("path", { d: "M30 3 57 40H42V77H18V40H3Z" }));
  const windows = [html("b", { class: "green" }, fitting.name), head, html("b", { class: "red" }, "TOL")];
  return indication(fitting, station, windows, () => "");
}

/**
 * @param {number} pitch in hertz
 * @returns {Maker}
 */
const sounding = (pitch) => (fitting, station) => {
  sounder(`${station} ${fitting.name}`, pitch);
  const parts = [engraving(fitting), html("span", { class: "grille" })];
  return indication(fitting, station, parts, (word) => (word === "silent" ? "" : word));
};

/** @type {Record<string, Maker>} */
const MAKERS = {
  legend: (fitting) => html("div", {}, engraving(fitting)),
  lamp(fitting, station) {
    const parts = [engraving(fitting), html("span", { class: "lens" })];
    return indication(fitting, station, parts, (word) => fitting.means[word] ?? (word === "off" ? "" : "lit"));
  },
  "arrow-up": arrow,
  "arrow-down": arrow,
  signal(fitting, station) {
    const head = html("span", { class: "head" }, html("i", { class: "red" }), html("i", { class: "green" }));
    return indication(
      fitting,
      station,
      [engraving(fitting), head],
      (word) => ({ red: "ON", green: "OFF" })[word] ?? "",
    );
  },
  counter: (fitting, station) => indication(fitting, station, [engraving(fitting)], (count) => count.padStart(6, "0")),
  bell: sounding(1320),
  buzzer: sounding(440),
  key(fitting, station) {
    const name = `${station} ${fitting.name}`;
    return html("div", {}, engraving(fitting), toggle(name, fitting.words, html("span", { class: "barrel" })));
  },
  needle(fitting, station) {
    const element = indication(
      fitting,
      station,
      [engraving(fitting), dial(fitting)],
      (word) => fitting.means[word] ?? "",
    );
    onShown(`${station} ${fitting.name}`, (word) => (element.dataset.lean = lean(fitting, word)));
    return element;
  },
  rotary: (fitting, station) => html("div", {}, engraving(fitting), ...rotary(fitting, station)),
  flag: (fitting, station) => indication(fitting, station, [engraving(fitting)], (word) => fitting.means[word] ?? word),
  button(fitting, station) {
    const { cap, latch } = pushButton(station, fitting.name, fitting.colour ?? "black");
    return html("div", {}, engraving(fitting), cap, latch);
  },
};

/**
 * @param {Fitting[]} fittings
 * @param {string} station
 */
function grid(fittings, station) {
  const elements = fittings.map((fitting) => {
    const element = MAKERS[fitting.kind](fitting, station);
    const [columns, rows] = fitting.size ?? [1, 1];
    element.className = `fitting ${fitting.kind}`;
    element.style.gridArea = `${fitting.at[1]} / ${fitting.at[0]} / span ${rows} / span ${columns}`;
    return element;
  });
  return html("div", { class: "fittings" }, ...elements);
}

/**
 * @param {Face} face
 * @param {string} station
 */
export function plate(face, station) {
  const name = `Station ${station}`;
  // The plate comes first, so that its buttons have the same letters with any option.
  const panel = grid(face.plate, station);
  const units = face.units.flatMap(({ title, fittings }) => [html("h3", {}, title), grid(fittings, station)]);
  return html("section", { class: "plate", "aria-label": name }, html("h2", {}, name), panel, ...units);
}
