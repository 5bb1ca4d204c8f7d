// Lines over time, drawn by uPlot.

import { adjust } from "./address.js";
import { html } from "./dom.js";
import { number } from "./rows.js";

export const COLOURS = ["#3b76d9", "#e0902a", "#1f9e89", "#d9534f", "#9467d0", "#d865ae"];

const COMPACT = new Intl.NumberFormat("en", { notation: "compact", maximumSignificantDigits: 3 });
const QUIET = "#87909f";
const GRID = { stroke: "#87909f2b", width: 1 };
const DAY = 864e5;

function timeTicks(ticks, gap) {
  const [from, to] =
    gap >= 28 * DAY ? [0, 7] : gap >= DAY ? [0, 10] : gap >= 3 * 36e5 ? [5, 16] : gap >= 6e4 ? [11, 16] : [11, 19];
  return ticks.map((time) => new Date(time).toISOString().slice(from, to).replace("T", " "));
}

export class Chart {
  node = html("div", { role: "img" });
  #plot;
  #labels;
  #marker;

  constructor(height) {
    this.height = height;
    new ResizeObserver(() => requestAnimationFrame(() => this.#fit())).observe(this.node);
  }

  /** Without a timeline, the times are wall-clock times, and a click does not move the slider. */
  draw(times, series, timeline) {
    this.timeline = timeline;
    const data = [times, ...series.map((line) => line.values)];
    const labels = series.map((line) => line.label);
    if (this.#labels === JSON.stringify(labels)) {
      this.#plot.setData(data);
      return this.node;
    }
    this.#labels = JSON.stringify(labels);
    this.node.setAttribute("aria-label", `A chart of ${labels.join(", ")} over time`);
    this.#plot?.destroy();
    this.#plot = new uPlot(this.#options(labels), data, this.node);
    this.#plot.over.addEventListener("click", () => {
      const time = this.#plot.data[0][this.#plot.cursor.idx];
      if (this.timeline && time !== undefined) {
        adjust({ at: this.timeline.exact(time) });
      }
    });
    return this.node;
  }

  mark(timeline) {
    const marker = timeline.live ? undefined : timeline.at;
    if (marker !== this.#marker) {
      this.#marker = marker;
      this.#plot?.redraw(false);
    }
  }

  #fit() {
    if (this.node.clientWidth > 0) {
      this.#plot?.setSize({ width: this.node.clientWidth, height: this.height });
    }
  }

  #options(labels) {
    const calendar = this.timeline?.calendar ?? true;
    const axis = { stroke: QUIET, grid: GRID, ticks: { show: false }, font: "11px Inter, system-ui, sans-serif" };
    const moment = (time) => this.timeline?.label(time) ?? timeTicks([time], 0)[0];
    const filled = labels.length === 1;
    return {
      width: this.node.clientWidth || 300,
      height: this.height,
      ms: 1,
      padding: [8, 28, 0, 0],
      tzDate: (time) => uPlot.tzDate(new Date(time), "Etc/UTC"),
      scales: {
        x: { time: calendar },
        y: { range: (plot, least, most) => [Math.min(0, least ?? 0), most > 0 ? most * 1.08 : 1] },
      },
      cursor: { drag: { x: false }, y: false },
      axes: [
        {
          ...axis,
          size: 28,
          space: 85,
          values: (plot, ticks, index, room, gap) => (calendar ? timeTicks(ticks, gap) : ticks.map(number)),
        },
        {
          ...axis,
          size: 56,
          values: (plot, ticks) => ticks.map((tick) => (tick < 1 ? number(tick) : COMPACT.format(tick))),
        },
      ],
      series: [
        { label: "time", value: (plot, time) => (time === null ? "–" : moment(time)) },
        ...labels.map((label, i) => ({
          label,
          stroke: COLOURS[i],
          fill: filled ? `${COLOURS[i]}22` : undefined,
          width: 2,
          points: { show: (plot) => plot.data[0].length < 8 },
          value: (plot, value) => number(value),
        })),
      ],
      legend: { markers: { width: 0, fill: (plot, i) => COLOURS[i - 1] } },
      hooks: { draw: [(plot) => this.#drawMarker(plot)] },
    };
  }

  #drawMarker(plot) {
    if (this.#marker >= plot.scales.x.min && this.#marker <= plot.scales.x.max) {
      plot.ctx.fillStyle = QUIET;
      plot.ctx.fillRect(plot.valToPos(this.#marker, "x", true) - 1, plot.bbox.top, 2, plot.bbox.height);
    }
  }
}
