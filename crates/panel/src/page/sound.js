// Bells and buzzers, heard only while the Sound box is ticked.

import { byId } from "./dom.js";
import { onShown } from "./link.js";

const VOLUME = 0.04;

/** @type {AudioContext | undefined} */
let audio;
/** @type {{ pitch: number, sounding: boolean, tone?: OscillatorNode }[]} */
const sounders = [];

function update() {
  const live = !document.hidden && document.body.dataset.link !== "lost";
  for (const sounder of sounders) {
    const heard = sounder.sounding && byId("sound").checked && live;
    if (heard && !sounder.tone) {
      audio ??= new AudioContext();
      sounder.tone = new OscillatorNode(audio, { type: "square", frequency: sounder.pitch });
      sounder.tone.connect(new GainNode(audio, { gain: VOLUME })).connect(audio.destination);
      sounder.tone.start();
    } else if (!heard) {
      sounder.tone?.stop();
      sounder.tone = undefined;
    }
  }
}

/**
 * @param {string} name such as `X BELL`
 * @param {number} pitch in hertz; Y's is a little higher, so that the two can be told apart
 */
export function sounder(name, pitch) {
  const sounder = { pitch: name.startsWith("Y") ? pitch * 1.25 : pitch, sounding: false };
  sounders.push(sounder);
  onShown(name, (word) => {
    sounder.sounding = word !== "silent";
    update();
  });
}

byId("sound").addEventListener("change", update);
document.addEventListener("visibilitychange", update);
document.addEventListener("lost", update);
