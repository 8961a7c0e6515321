// Controls that stay where they are put. Each shows the simulation's position, not the last click's.

import { html } from "./dom.js";
import { on, say } from "./link.js";

/** @import { Switch } from "./types.js" */

/**
 * A button that changes over between two positions.
 * @param {string} name
 * @param {string[]} words
 * @param {(Node | string)[]} parts
 */
export function toggle(name, words, ...parts) {
  const position = html("b");
  const button = html("button", { class: "toggle", "data-control": name }, ...parts, position);
  let word = words[0];
  on("set", (set) => {
    word = set[name] ?? words[0];
    position.textContent = button.dataset.position = word;
    button.classList.toggle("worked", name in set);
    button.setAttribute("aria-label", `${name}: ${word}`);
  });
  const changeOver = () => say(`${name} ${words.find((other) => other !== word)}`);
  button.addEventListener("click", changeOver);
  // A second finger makes no click while the first holds a button.
  button.addEventListener("pointerdown", (event) => event.pointerType === "touch" && !event.isPrimary && changeOver());
  return button;
}

/** @param {Switch} control */
export function selector({ name, label, words, labels }) {
  if (words.length === 1) {
    const button = html("button", { "aria-label": `${name} ${words[0]}` }, words[0]);
    button.addEventListener("click", () => say(`${name} ${words[0]}`));
    return html("span", { class: "selector" }, label, button);
  }
  const options = words.map((word, index) => html("option", { value: word }, labels?.[index] ?? word));
  const select = html("select", { "data-control": name, "aria-label": `${name} (${label})` }, ...options);
  on("set", (set) => {
    select.value = set[name] ?? words[0];
    select.classList.toggle("worked", name in set);
  });
  select.addEventListener("change", () => say(`${name} ${select.value}`));
  return html("label", { class: "selector" }, label, select);
}
