// The slider that every view follows, with its modes and its window.

import { adjust } from "./address.js";
import { byId, setOptions } from "./dom.js";

const PLAY_MILLIS = 450;

let timeline;
let player;

function moveTo(index) {
  const time = timeline.times[Math.max(0, Math.min(timeline.times.length - 1, index))];
  adjust({ at: timeline.exact(time) });
}

function pause() {
  clearInterval(player);
  player = undefined;
  byId("play").textContent = "Play";
}

/** Steps playback forward once the cards have loaded, so that no snapshot is skipped on a slow graph. */
function advance() {
  if (timeline.index === timeline.times.length - 1) {
    goLive();
  } else if (!document.querySelector('.card[aria-busy="true"]:not(.quiet)')) {
    moveTo(timeline.index + 1);
  }
}

export function togglePlay() {
  if (player || !timeline) {
    pause();
    return;
  }
  if (timeline.index === timeline.times.length - 1) {
    moveTo(0);
  }
  player = setInterval(advance, PLAY_MILLIS);
  byId("play").textContent = "Pause";
}

export function goLive() {
  pause();
  adjust({ at: "" });
}

export function stepBy(count) {
  pause();
  if (timeline) {
    moveTo(timeline.index + count);
  }
}

export function showTime(shown, address) {
  timeline = shown;
  byId("slider").max = timeline.times.length - 1;
  byId("slider").value = timeline.index;
  byId("slider").setAttribute("aria-valuetext", timeline.label(timeline.at));
  byId("moment").textContent = timeline.empty
    ? "No activity yet"
    : timeline.label(timeline.at) + (timeline.calendar ? " UTC" : "");
  byId("live").setAttribute("aria-pressed", timeline.live);
  const pairs = (values) => values.map((value) => [value, value]);
  setOptions(
    byId("step"),
    [["", `auto (${timeline.usualStep})`], ...pairs(timeline.steps)],
    address.step === timeline.step ? address.step : "",
  );
  setOptions(byId("window"), [["", "all history"], ...pairs(timeline.windows)], address.window ?? "");
}

byId("play").addEventListener("click", togglePlay);
byId("live").addEventListener("click", () => (timeline?.live ? moveTo(timeline.index) : goLive()));
byId("slider").addEventListener("input", (event) => stepBy(event.target.valueAsNumber - timeline.index));
byId("step").addEventListener("change", (event) => adjust({ step: event.target.value }));
byId("window").addEventListener("change", (event) => adjust({ window: event.target.value }));
