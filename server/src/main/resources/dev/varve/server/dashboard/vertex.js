// One vertex: its labels and properties, its rank, its neighbours and its history.

import { Card } from "./card.js";
import { Chart } from "./chart.js";
import { html, message } from "./dom.js";
import { fitting, lines } from "./rankings.js";
import { count, number, table, vertexLink } from "./rows.js";
import { drawTies } from "./ties.js";

const MOST_NEIGHBOURS = 40;
const MOST_ACTIVITIES = 50;

function showState(card, scene, id) {
  card.title.textContent = id;
  card.load(scene.key(id, scene.now()), async (ask) => {
    const [state] = (await ask(scene.path("query/vertex"), scene.now({ vertex: id }))).rows;
    const rows = Object.entries(state.properties ?? {}).map(([property, value]) => ({
      property,
      value: Array.isArray(value) ? JSON.stringify(value) : String(value),
    }));
    const labels = state.labels?.length ? `, labelled ${state.labels.join(", ")}` : "";
    card.show(
      `${state.exists ? "Exists" : "Does not exist"} as of ${scene.timeline.label(scene.timeline.at)}${labels}`,
      rows.length ? table(["property", "value"], rows) : message("The vertex has no properties."),
    );
  });
}

function showRank(card, chart, scene, id) {
  const [path, options] = [scene.path("run/pagerank"), scene.always({ vertex: id })];
  chart.mark(scene.timeline);
  card.load(scene.key(options), async (ask) => {
    card.show(
      `In each snapshot, every ${scene.timeline.step}`,
      chart.draw(scene.timeline.times, lines(scene.timeline, await ask(path, options), [id]), scene.timeline),
    );
    card.offerCsv("rank", path, options);
  });
}

function showTies(card, scene, id) {
  const path = scene.path("query/ties");
  card.load(scene.key(id, scene.sincePrevious()), async (ask) => {
    const { rows } = await ask(path, scene.sincePrevious({ vertex: id, top: MOST_NEIGHBOURS }));
    if (rows.length === 0) {
      card.show("", message("The vertex has no neighbours in this snapshot or the one before."));
      return;
    }
    const edges = await ask(
      scene.path("query/subgraph"),
      scene.now({ vertex: fitting(rows.map((row) => row.vertex)), limit: 400 }),
    );
    const totals = [
      ["kept", "stayed"],
      ["added", "came"],
      ["removed", "went"],
    ].map(([change, word]) => ({ change, word, total: rows.find((row) => row.change === change)?.of ?? 0 }));
    const all = totals.reduce((sum, { total }) => sum + total, 0);
    card.show(
      `Compared with ${scene.timeline.label(scene.timeline.previous)}. ` +
        (all > rows.length
          ? `Showing ${rows.length} of ${number(all)} neighbours.`
          : `${count(all, "neighbour", "neighbours")}.`),
      html(
        "div",
        { class: "fields" },
        totals.map(({ change, word, total }) => html("span", { class: change }, `● ${number(total)} ${word}`)),
      ),
      drawTies(id, rows, edges.rows, scene.status.directed),
    );
    card.offerCsv("neighbours", path, scene.sincePrevious({ vertex: id }));
  });
}

function showHistory(card, scene, id) {
  const { timeline } = scene;
  const [path, query] = [scene.path("query/history"), { vertex: id, at: timeline.exact(timeline.at) }];
  card.load(scene.key(query), async (ask) => {
    const { rows } = await ask(path, { query: { ...query, last: MOST_ACTIVITIES } });
    const shown = rows.reverse().map((row) => ({
      ...row,
      time: timeline.label(timeline.parse(row.time)),
      properties: Object.keys(row.properties).length ? JSON.stringify(row.properties) : null,
    }));
    const columns = ["time", "op", "src", "dst", "label", "weight", "properties"].filter((column) =>
      shown.some((row) => row[column] !== null && row[column] !== ""),
    );
    card.show(
      `The last ${count(rows.length, "activity", "activities")} up to this snapshot, newest first`,
      rows.length ? table(columns, shown) : message("The vertex has no activities yet."),
    );
    card.offerCsv("history", path, { query });
  });
}

export function vertex() {
  const choice = new Card("Find a vertex", "w12");
  const parts = [
    new Card("Neighbourhood", "w6 tall"),
    new Card("", "w6"),
    new Card("PageRank over time", "w6"),
    new Card("History", "w12"),
  ];
  const [ties, state, rank, history] = parts;
  const chart = new Chart(230);
  let latest;
  let known;

  function showAll() {
    const id = latest.address.vertex;
    const found = id !== undefined && id === known;
    choice.node.hidden = found;
    parts.forEach((card) => {
      card.node.hidden = !found;
    });
    if (found) {
      showState(state, latest, id);
      showRank(rank, chart, latest, id);
      showTies(ties, latest, id);
      showHistory(history, latest, id);
    }
    return found;
  }

  return {
    nodes: [choice, ...parts].map((card) => card.node),
    cards: [choice, ...parts],
    update(scene) {
      latest = scene;
      const id = scene.address.vertex;
      if (!showAll()) {
        choice.load(scene.key(id, location.hash), async (ask) => {
          const ids = (await ask(scene.path("query/ids"), { query: { prefix: id, top: 30 } })).rows.map(
            (row) => row.vertex,
          );
          known = ids.find((each) => each === id);
          if (known !== undefined) {
            choice.clear("Loading…");
            showAll();
            return;
          }
          choice.show(
            id === undefined
              ? "Type an id in the search box above, or start with one of these."
              : `The graph has never had a vertex “${id}”.`,
            ids.length
              ? html("div", { class: "fields" }, ids.map(vertexLink))
              : message("No id starts with that text. Ids are text, so 007 is not 7."),
          );
        });
      }
    },
  };
}
