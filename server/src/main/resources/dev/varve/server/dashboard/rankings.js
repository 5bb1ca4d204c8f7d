// The top vertices, the biggest changes in rank, component sizes and distances.

import { adjust } from "./address.js";
import { Card } from "./card.js";
import { Chart, COLOURS } from "./chart.js";
import { html, message, setOptions } from "./dom.js";
import { bars, count, score, vertexLink } from "./rows.js";

const MEASURES = [
  ["pagerank", "PageRank"],
  ["degree", "Degree"],
  ["triangles", "Triangles"],
  ["kcore", "Core number"],
  ["lcc", "Clustering"],
];
const CONTENDERS = 50;
const SHOWN = 10;
const MOST_HOPS = 14;
const NOBODY = "This snapshot has no vertices.";

/** One chart line for each of the given vertices. */
export function lines(timeline, answer, ids, times) {
  const [, key, column] = answer.columns;
  return ids.map((id) => ({
    label: String(id),
    values: timeline.series(
      answer.rows.filter((row) => row[key] === id),
      column,
      times,
    ),
  }));
}

/** The first ids, as many as fit in a request's URL. */
export function fitting(ids) {
  let room = 40_000;
  return ids.filter((id) => (room -= encodeURIComponent(id).length + 8) > 0);
}

function showMovers(card, scene, path) {
  const { timeline } = scene;
  const both = [timeline.previous, timeline.at];
  card.load(scene.key(path, scene.at(both)), async (ask) => {
    const best = await ask(path, scene.at(both, { top: CONTENDERS }));
    const ids = fitting([...new Set(best.rows.map((row) => row.vertex))]);
    const options = scene.at(both, { vertex: ids });
    const moves = (ids.length ? lines(timeline, await ask(path, options), ids, both) : [])
      .map(({ label, values }) => ({ id: label, value: values[1] - values[0] }))
      .filter(({ value }) => Math.abs(value) > 1e-9)
      .sort((a, b) => Math.abs(b.value) - Math.abs(a.value))
      .slice(0, SHOWN);
    card.show(
      `Since ${timeline.label(timeline.previous)}, among the top ${CONTENDERS} of either snapshot`,
      moves.length
        ? bars(
            moves.map(({ id, value }) => ({
              label: vertexLink(id),
              value,
              kind: value > 0 ? "up" : "down",
              text: (value > 0 ? "+" : "−") + score(Math.abs(value)),
            })),
          )
        : message("No score changed."),
    );
    card.offerCsv("movers", path, options);
  });
}

function showComponents(card, scene) {
  const path = scene.path("run/wcc");
  card.load(scene.key(scene.now()), async (ask) => {
    const { rows } = await ask(path, scene.now({ distribution: true, top: SHOWN + 1 }));
    card.show(
      rows.length > SHOWN
        ? `The ${SHOWN} largest, each named by its smallest id`
        : `${count(rows.length, "component", "components")}, named by the smallest id`,
      rows.length
        ? bars(rows.slice(0, SHOWN).map((row) => ({ label: vertexLink(row.component), value: row.vertices })))
        : message(NOBODY),
    );
    card.offerCsv("components", path, scene.now({ distribution: true }));
  });
}

function showDistances(card, scene, source) {
  const path = scene.path("run/bfs");
  const options = scene.now({ source, distribution: true });
  card.load(scene.key(options), async (ask) => {
    const rows = source === undefined ? [] : (await ask(path, options)).rows.filter((row) => row.distance > 0);
    const further = rows.slice(MOST_HOPS).reduce((total, row) => total + row.vertices, 0);
    const items = rows
      .slice(0, MOST_HOPS)
      .map((row) => ({ label: count(row.distance, "hop", "hops"), value: row.vertices }));
    card.show(
      source === undefined ? "" : `Vertices by hops from ${source}`,
      rows.length
        ? bars(further ? [...items, { label: "further", value: further }] : items)
        : message(source === undefined ? NOBODY : "The source reaches no other vertex in this snapshot."),
    );
    card.offerCsv("distances", path, options);
  });
}

export function rankings() {
  const measure = html("select", { "aria-label": "Rank by", onchange: () => adjust({ measure: measure.value }) });
  const source = html("input", {
    placeholder: "From vertex",
    "aria-label": "Measure from this vertex",
    onchange: () => adjust({ source: source.value }),
  });
  const history = new Card("Top vertices over time", "w8", measure);
  const top = new Card("Top vertices", "w4");
  const movers = new Card("Biggest movers", "w4");
  const components = new Card("Component sizes", "w4");
  const distances = new Card("Distances", "w4", source);
  const cards = [history, top, movers, components, distances];
  const chart = new Chart(270);
  [history, distances].forEach((card) => card.clear("Loading…"));
  let latest;
  let leaders;

  /** The history and distance cards are about the top vertices, so they load after the card that lists those. */
  function followLeaders() {
    const scene = latest;
    const ids = fitting(leaders.ids.slice(0, COLOURS.length));
    const path = scene.path(`run/${encodeURIComponent(measure.value)}`);
    const options = scene.always({ vertex: ids });
    history.load(scene.key(path, options), async (ask) => {
      const content = ids.length
        ? chart.draw(scene.timeline.times, lines(scene.timeline, await ask(path, options), ids), scene.timeline)
        : message(NOBODY);
      history.show("The chosen snapshot's leaders, through the whole history. A click moves the slider.", content);
      history.offerCsv("leaders", path, options);
    });
    showDistances(distances, scene, scene.address.source ?? leaders.ids[0]);
  }

  return {
    nodes: cards.map((card) => card.node),
    cards,
    update(scene) {
      latest = scene;
      setOptions(measure, MEASURES, scene.address.measure ?? "pagerank");
      source.defaultValue = scene.address.source ?? "";
      chart.mark(scene.timeline);
      const path = scene.path(`run/${encodeURIComponent(measure.value)}`);
      const key = JSON.stringify(scene.key(path, scene.now()));
      if (leaders?.key === key) {
        followLeaders();
      }
      top.load(key, async (ask) => {
        const { rows, columns } = await ask(path, scene.now({ top: SHOWN })).catch((error) => {
          if (error.name !== "AbortError") {
            [history, distances].forEach((card) => card.clear("Waiting for the top vertices."));
          }
          throw error;
        });
        top.show(
          `As of ${scene.timeline.label(scene.timeline.at)}`,
          rows.length
            ? bars(
                rows.map((row, i) => ({
                  label: vertexLink(row.vertex),
                  value: row[columns[2]],
                  colour: COLOURS[i] ?? "var(--quiet)",
                })),
              )
            : message(NOBODY),
        );
        top.offerCsv(measure.value, path, scene.now());
        leaders = { key, ids: rows.map((row) => row.vertex) };
        followLeaders();
      });
      showMovers(movers, scene, path);
      showComponents(components, scene);
    },
  };
}
