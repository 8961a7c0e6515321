// The track plan, and under it each station's signal controls, tracks and train.

import { byId, html, svg } from "./dom.js";
import { on, onShown, post } from "./link.js";
import { toggle } from "./switches.js";
import { STATIONS } from "./types.js";

/** @import { Face, Signal, Track } from "./types.js" */

const END = 485;
const TRAIN_LENGTH = 60;

/**
 * @param {Track} track
 * @param {number} turn 1 for X's half of the plan, and -1 for Y's, which is the same turned round
 */
function drawTrack({ name, label, from, to, y, label_y }, turn) {
  const line = svg("path", { d: `M${from * turn} ${y * turn}H${to * turn}` });
  const text = svg("text", { x: ((from + to) / 2) * turn, y: label_y * turn }, label);
  const group = svg("g", { class: "track", role: "img" }, line, text);
  on("set", (set) => {
    group.classList.toggle("occupied", name in set);
    group.setAttribute("aria-label", `${name}: ${set[name] ?? "clear"}`);
  });
  return group;
}

/**
 * @param {Signal} signal
 * @param {number} turn
 * @param {boolean} byControl whether it follows its control, and not a lamp
 */
function drawSignal({ name, label, x, y }, turn, byControl) {
  const post = svg("path", { d: `M0 ${12 * turn}V0H${9 * turn}` });
  const text = svg("text", { x: 10 * turn, y: -16 * turn });
  const lens = svg("circle", { cx: 16 * turn, r: 7 });
  const place = `translate(${x * turn} ${y * turn})`;
  const group = svg("g", { class: "post", transform: place }, post, lens, text);
  /** @param {string} colour */
  const show = (colour) => {
    group.dataset.shows = colour;
    text.textContent = `${label}: ${{ green: "OFF", red: "ON" }[colour] ?? "dark"}`;
  };
  if (byControl) on("set", (set) => show(name in set ? "green" : "red"));
  else onShown(name, show);
  return group;
}

/**
 * @param {Face} face
 * @param {number} end
 * @param {number} turn
 */
function drawTrain({ route }, end, turn) {
  const half = TRAIN_LENGTH / 2;
  const body = svg("path", {
    d: `M${-half * turn} -8H${(half - 9) * turn}l${9 * turn} 8 ${-9 * turn} 8H${-half * turn}z`,
  });
  const train = svg("g", { class: "train" }, body, svg("text", {}, `to ${STATIONS[1 - end]}`));
  on("trains", (trains) => {
    const { place } = trains[end];
    // A train that has arrived stands beside the line, clear of the one that waits to leave.
    const aside = place === route.places.length - 1 ? -20 : 0;
    train.style.transform = `translate(${route.places[place].x * turn}px, ${(route.y + aside) * turn}px)`;
  });
  return train;
}

/**
 * @param {Face} face
 * @param {number} end
 */
function trainOrders(face, end) {
  const from = STATIONS[end];
  const state = html("span", { "data-train": from });
  on("trains", (trains) => (state.textContent = trains[end].words));
  const orders = face.orders.map(({ name, label }) => {
    const button = html("button", { "aria-label": `${label}: train from ${from}` }, label);
    button.addEventListener("click", () => post({ train: { from, order: name } }));
    return button;
  });
  return [html("p", {}, html("b", {}, `Train from ${from}: `), state), html("p", { class: "row" }, ...orders)];
}

/** @param {Face[]} faces */
export function buildPlan(faces) {
  const controls = faces.flatMap(({ switches }) => switches.map(({ name }) => name));
  /** @type {Map<string, Track>} */
  const tracks = new Map();
  /** @type {SVGElement[][]} */
  const [rails, fittings, trains] = [[], [], []];
  faces.forEach((face, end) => {
    const turn = end === 0 ? 1 : -1;
    rails.push(svg("path", { class: "rail", d: `M${-END} ${face.route.y * turn}H${END}` }));
    rails.push(svg("text", { class: "station", x: -440 * turn, y: -60 }, STATIONS[end]));
    for (const track of face.tracks.filter(({ name }) => !tracks.has(name))) {
      tracks.set(track.name, track);
      fittings.push(drawTrack(track, turn));
    }
    fittings.push(...face.signals.map((signal) => drawSignal(signal, turn, controls.includes(signal.name))));
    trains.push(drawTrain(face, end, turn));
  });
  byId("plan").append(...rails, ...fittings, ...trains);

  faces.forEach((face, end) => {
    const signals = face.switches.filter(({ group }) => group === "signal");
    const own = [...tracks.values()].filter(({ name }) => name.startsWith(STATIONS[end]));
    const rows = [
      signals.map(({ name, label, words }) => toggle(name, words, `${label}: `)),
      own.map(({ name, label }) => toggle(name, ["clear", "occupied"], `${label}: `)),
    ].map((controls) => html("p", { class: "row" }, ...controls));
    byId("yards").append(html("div", {}, ...trainOrders(face, end), ...rows));
  });
}
