// The answer to a refused request: a sentence, and the circuits that lead to its cause.

import { byId, html } from "./dom.js";

/** @import { Refusal, Sheet } from "./types.js" */

/** @param {Sheet} sheet */
function drawSheet({ title, comment, finding, svg }) {
  const drawing = html("div", { class: "scrolls", tabindex: 0, role: "group", "aria-label": title });
  // Drawn by bpac from the logic: no user's text is in it.
  drawing.innerHTML = svg;
  return html("li", {}, html("h3", {}, `${title}. ${finding}`), html("p", {}, comment), drawing);
}

/** @param {Refusal | null} refusal */
export function showRefusal(refusal) {
  const circuits = refusal?.circuits ?? [];
  const sentence = refusal?.sentence ?? "";
  // A screen reader speaks each time that it is set.
  if (byId("sentence").textContent !== sentence) byId("sentence").textContent = sentence;
  byId("refusal").classList.toggle("refused", refusal !== null);
  byId("hint").hidden = refusal !== null;
  byId("why").hidden = byId("to-circuits").hidden = circuits.length === 0;
  const when = refusal?.live ? "as they are now" : "as they stood when the request ended";
  byId("when").textContent = `${sentence} Channel A's circuits, ${when}, from the request to its cause:`;
  byId("circuits").replaceChildren(...circuits.map(drawSheet));
}
