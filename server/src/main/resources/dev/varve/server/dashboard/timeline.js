// A graph's times as numbers, and the snapshots along the slider.

const UNITS = { ms: 1, s: 1e3, m: 6e4, h: 36e5, d: 864e5, w: 6048e5 };
const STEPS = [
  "1ms",
  "100ms",
  "1s",
  "5s",
  "15s",
  "1m",
  "5m",
  "15m",
  "1h",
  "6h",
  "1d",
  "3d",
  "7d",
  "14d",
  "1mo",
  "3mo",
  "1y",
  "10y",
  "100y",
];
const WINDOWS = ["10s", "1m", "10m", "1h", "6h", "1d", "7d", "14d", "30d", "90d", "1y"];
const COUNTS = Array.from({ length: 48 }, (_, i) => String([1, 2, 5][i % 3] * 10 ** Math.floor(i / 3)));

/** Few enough to fit in one batch. */
const USUAL_SNAPSHOTS = 61;
const MOST_SNAPSHOTS = 400;

function span(text) {
  const [, count, unit] = /^(\d+)([a-z]*)$/.exec(text) ?? [];
  const months = { mo: 1, y: 12 }[unit] * count;
  return months ? { months, length: months * 30.44 * UNITS.d } : { length: count * (UNITS[unit] ?? 1) };
}

/** The same boundaries as the server's: months count from a January, and weeks from a Monday. */
function boundaries(step, first, last, calendar) {
  const { months, length } = span(step);
  const origin = calendar && length % UNITS.w === 0 ? 4 * UNITS.d : 0;
  const date = new Date(first);
  const start = months
    ? Math.floor(((date.getUTCFullYear() - 1970) * 12 + date.getUTCMonth()) / months)
    : Math.floor((first - origin) / length);
  const nth = (n) => (months ? Date.UTC(1970, n * months) : origin + n * length);
  const count = Math.ceil((last - first) / length) + 2;
  return [
    ...Array.from({ length: count }, (_, i) => nth(start + i)).filter((time) => time >= first && time < last),
    last,
  ];
}

export class Timeline {
  constructor(status, address) {
    this.calendar = status.calendar;
    this.empty = status.first === null;
    const [first, last] = [this.parse(status.first ?? 0), this.parse(status.last ?? 0)];
    const fits = (step, most) => (last - first) / span(step).length <= most;
    const candidates = this.calendar ? STEPS : COUNTS;
    this.usualStep =
      [...status.topics.map((topic) => topic.period), ...candidates].find((step) => fits(step, USUAL_SNAPSHOTS)) ??
      candidates.at(-1);
    this.step = address.step && fits(address.step, MOST_SNAPSHOTS) ? address.step : this.usualStep;
    this.steps = candidates.filter((step) => fits(step, MOST_SNAPSHOTS) && !fits(step, 2));
    this.windows = (this.calendar ? WINDOWS : COUNTS).filter((step) => fits(step, 1000) && !fits(step, 1));
    this.times = boundaries(this.step, first, last, this.calendar);
    const chosen = this.parse(address.at ?? "none");
    this.live = Number.isNaN(chosen);
    this.at = this.live ? last : chosen;
    this.index = Math.max(
      0,
      this.times.findLastIndex((time) => time <= this.at),
    );
    this.before = Math.min(first, this.at) - 1;
    this.previous = this.times.findLast((time) => time < this.at) ?? this.before;
  }

  /** Like the server, reads a time without a zone as UTC. */
  parse(cell) {
    return this.calendar && typeof cell === "string"
      ? Date.parse(/T[\d:.]+$/.test(cell) ? `${cell}Z` : cell)
      : Number(cell);
  }

  /** Formats a time exactly, for requests and the URL. */
  exact(time) {
    return this.calendar ? new Date(time).toISOString().replace(".000Z", "Z") : String(time);
  }

  /** Formats a time for display. */
  label(time) {
    return this.exact(time)
      .replace("T00:00:00Z", "")
      .replace("T", " ")
      .replace(/(\.\d+)?Z$/, "");
  }

  /** A column's value at each of the given times, with null where there is no row. */
  series(rows, column, times = this.times) {
    const values = new Map(rows.map((row) => [this.parse(row.as_of), row[column]]));
    return times.map((time) => values.get(time) ?? null);
  }
}
