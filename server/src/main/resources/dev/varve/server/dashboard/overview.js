// The graph's size over time, and the status of ingestion.

import { Card } from "./card.js";
import { Chart } from "./chart.js";
import { html, message, show } from "./dom.js";
import { number } from "./rows.js";

const tile = (name, value, note = "") =>
  html(
    "div",
    {},
    html("dt", {}, name),
    html("dd", { "data-figure": name }, value),
    html("dd", { class: "note" }, note),
  );

function size(bytes) {
  const unit = Math.min(4, Math.floor(Math.log10(bytes || 1) / 3));
  return `${number(Number((bytes / 1000 ** unit).toPrecision(3)))} ${["B", "kB", "MB", "GB", "TB"][unit]}`;
}

function streamTiles({ status, timeline }) {
  const sum = (field) => status.topics.reduce((total, topic) => total + topic[field], 0);
  const marks = status.topics
    .filter((topic) => topic.watermark !== null)
    .map((topic) => timeline.parse(topic.watermark));
  const [day, clock] = marks.length ? timeline.label(Math.min(...marks)).split(" ") : ["–"];
  const { rate, lag } = status.recent.at(-1) ?? {};
  return [
    tile("Ingest rate", number(Math.round(rate ?? 0)), "activities a second"),
    tile("Lag", number(lag), lag === null ? "brokers unknown or down" : "records behind"),
    tile("Watermark", day, clock ? `${clock} UTC` : ""),
    tile("Late", number(sum("late")), "applied to the past"),
    tile("Rejected", number(sum("rejected")), "sent to dead letters"),
  ];
}

function change(sizes, column) {
  const difference = sizes && sizes[1][column] - sizes[0][column];
  return sizes ? `${difference < 0 ? "−" : "+"}${number(Math.abs(difference))} in this step` : "";
}

export function overview() {
  const tiles = html("dl", { class: "card w12 tiles" });
  const parts = ["Vertices", "Edges", "Ingest rate", "Lag"].map((title, i) => ({
    card: new Card(title, "w6"),
    chart: new Chart(i < 2 ? 250 : 150),
  }));
  const [vertices, edges, rate, lag] = parts;
  let latest;
  let stats = [];
  let sizes;

  function showTiles() {
    const { status } = latest;
    show(
      tiles,
      tile("Vertices", number(sizes?.[1].vertices), change(sizes, "vertices")),
      tile("Edges", number(sizes?.[1].edges), change(sizes, "edges")),
      tile(
        "Activities",
        number(status.activities),
        `${size(status.bytes)}, ${status.directed ? "directed" : "undirected"}`,
      ),
      ...(status.topics.length ? streamTiles(latest) : []),
    );
  }

  /** One request serves both charts and the tiles, so that moving the slider sends no request. */
  function showSizes(scene) {
    const { timeline } = scene;
    const times = [...new Set([...timeline.times, timeline.before, timeline.previous, timeline.at])].sort(
      (a, b) => a - b,
    );
    const options = scene.at(times);
    let answer;
    for (const [{ card, chart }, column] of [
      [vertices, "vertices"],
      [edges, "edges"],
    ]) {
      chart.mark(timeline);
      if (timeline.empty) {
        card.clear("No activity has arrived yet.");
        continue;
      }
      card.load(scene.key(options), async (ask) => {
        answer ??= ask(scene.path("stats"), options);
        const { rows } = await answer;
        stats = rows;
        card.show(
          `In each snapshot, every ${timeline.step}`,
          chart.draw(timeline.times, [{ label: column, values: timeline.series(rows, column) }], timeline),
        );
        card.offerCsv("sizes", scene.path("stats"), scene.always());
        pickSizes();
      });
    }
    pickSizes();
  }

  function pickSizes() {
    const { timeline } = latest;
    const pair = [timeline.previous, timeline.at].map((time) =>
      stats.find((row) => timeline.parse(row.as_of) === time),
    );
    sizes = pair.every(Boolean) ? pair : sizes;
    showTiles();
  }

  function showPulse({ status }, { card, chart }, field, about, absent) {
    const values = status.recent.map((sample) => sample[field]);
    card.node.hidden = status.topics.length === 0;
    card.show(
      about,
      values.some((value) => value !== null)
        ? chart.draw(
            status.recent.map((sample) => sample.clock),
            [{ label: field, values }],
          )
        : message(absent),
    );
  }

  return {
    nodes: [tiles, ...parts.map(({ card }) => card.node)],
    cards: parts.map(({ card }) => card),
    update(scene) {
      latest = scene;
      showSizes(scene);
      showPulse(scene, rate, "rate", "Activities a second, in the last five minutes", "Nothing has been measured yet.");
      showPulse(
        scene,
        lag,
        "lag",
        "Records in Kafka that are not yet committed",
        "To see the lag, start the server with --bootstrap-servers.",
      );
    },
  };
}
