// The continuous queries: the status of each, the selected query's results, and a form to register one.

import { adjust, go, link } from "./address.js";
import { explain, json } from "./api.js";
import { Card } from "./card.js";
import { Chart, COLOURS } from "./chart.js";
import { html, message, setOptions } from "./dom.js";
import { lines } from "./rankings.js";
import { count, table } from "./rows.js";

const MOST_SNAPSHOTS = 200;
const MOST_ROWS = 20_000;

const queryPath = (scene, name, rest = "") => scene.path(`continuous/${encodeURIComponent(name)}${rest}`);

function summary(query, chosen) {
  const parameters = Object.entries(query.parameters).flatMap(([name, values]) =>
    values.map((value) => `${name}=${value}`),
  );
  return {
    name: html("a", { href: link({ query: query.name }), "aria-current": query === chosen }, query.name),
    question: [query.question, ...parameters].join(" "),
    results: query.results,
    revised: query.revised,
    state: query.error
      ? html("span", { class: "error" }, query.error)
      : query.backlog > 1
        ? `${query.backlog} pending`
        : "up to date",
  };
}

/** The chart's lines: one for each of the last snapshot's first rows or, for stats, one for each count. */
function series(timeline, answer, times, last) {
  const [, key, column] = answer.columns;
  if (typeof last[0]?.[column] !== "number" || column === "revision") {
    return [];
  }
  return key === "vertices"
    ? [key, column].map((label) => ({ label, values: timeline.series(answer.rows, label, times) }))
    : lines(timeline, answer, [...new Set(last.map((row) => row[key]))].slice(0, COLOURS.length), times);
}

function showResults(history, chart, current, scene, query) {
  const { timeline } = scene;
  const path = queryPath(scene, query.name, "/results");
  const to = timeline.live ? undefined : timeline.exact(timeline.at);
  history.title.textContent = query.name;
  history.load([path, query.events], async (ask) => {
    const width = Math.max(1, (await ask(path, { query: { last: 1 } })).rows.length);
    const answer = await ask(path, { query: { last: Math.min(MOST_SNAPSHOTS, Math.ceil(MOST_ROWS / width)) } });
    const times = [...new Set(answer.rows.map((row) => timeline.parse(row.as_of)))];
    const drawn = series(
      timeline,
      answer,
      times,
      answer.rows.filter((row) => row.as_of === answer.rows.at(-1).as_of),
    );
    history.show(
      `${count(query.results, "result", "results")}, ${query.revised} revised after late data`,
      drawn.length
        ? chart.draw(times, drawn, timeline)
        : message(times.length ? "These rows have no numbers to draw." : "There are no rows yet."),
    );
    history.offerCsv(query.name, path, { query: {} });
  });
  current.load([path, query.events, to], async (ask) => {
    const { rows, columns } = await ask(path, { query: { to, last: 1, limit: 200 } });
    if (rows.length === 0) {
      current.show("", message("There is no row as of this time."));
      return;
    }
    const mark =
      rows[0].revision > 0
        ? [html("span", { class: "badge" }, `revised ${count(rows[0].revision, "time", "times")}`)]
        : [];
    current.show(`As of ${timeline.label(timeline.parse(rows[0].as_of))}`, ...mark, table(columns.slice(1, -1), rows));
  });
}

function registrationForm(send) {
  const field = (text, name, attributes) =>
    html("label", {}, text, html("input", { name, autocomplete: "off", ...attributes }));
  const problem = html("p", { class: "error", role: "alert" });
  const form = html(
    "form",
    { class: "stack" },
    field("Name", "name", { required: "", placeholder: "weekly-leaders" }),
    html("label", {}, "Question", html("select", { name: "question" })),
    field("Top", "top", { type: "number", min: 1, value: 10 }),
    field("Window", "window", { placeholder: "all history, or 30d" }),
    field("Every", "every", { placeholder: "each seal, or 1d" }),
    html(
      "label",
      {},
      "Other parameters",
      html("textarea", { name: "others", rows: 1, placeholder: "source=alice, one per line" }),
    ),
    html("button", { class: "primary" }, "Register"),
    problem,
  );
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const { name, question, others, ...plain } = Object.fromEntries(new FormData(form));
    const parameters = new Map(
      Object.entries(plain)
        .filter(([, value]) => value)
        .map(([key, value]) => [key, [value]]),
    );
    for (const [key, ...value] of others
      .split("\n")
      .filter(Boolean)
      .map((line) => line.split("="))) {
      parameters.set(key.trim(), [...(parameters.get(key.trim()) ?? []), value.join("=")]);
    }
    problem.textContent = "";
    send(name, { question, parameters: Object.fromEntries(parameters) }).catch((error) => {
      problem.textContent = explain(error);
    });
  });
  return form;
}

export function continuous() {
  const remove = html("button", { type: "button", class: "small", onclick: removeChosen }, "Delete");
  const cards = [
    new Card("", "w8", remove),
    new Card("Result", "w4"),
    new Card("Continuous queries", "w8"),
    new Card("Register a query", "w4"),
  ];
  const [history, current, list, adding] = cards;
  const chart = new Chart(270);
  let latest;
  let chosen;
  const form = registrationForm(async (name, definition) => {
    await json(queryPath(latest, name), { method: "PUT", body: JSON.stringify(definition) });
    go({ query: name });
  });
  adding.show("The query runs on each sealed snapshot, past and future.", form);
  history.node.hidden = current.node.hidden = true;

  function removeChosen() {
    if (confirm(`Delete ${chosen.name} and its results?`)) {
      json(queryPath(latest, chosen.name), { method: "DELETE" }).then(
        () => adjust({ query: "" }),
        (error) => {
          history.about.textContent = explain(error);
        },
      );
    }
  }

  return {
    nodes: cards.map((card) => card.node),
    cards,
    update(scene) {
      latest = scene;
      chart.mark(scene.timeline);
      adding.node.hidden = remove.hidden = scene.readOnly;
      form.elements.every.defaultValue ||= scene.status.topics.length ? "" : scene.timeline.step;
      list.load(performance.now(), async (ask) => {
        const { queries, questions } = await ask(scene.path("continuous"));
        setOptions(
          form.elements.question,
          questions.map((name) => [name, name]),
          form.elements.question.value || "pagerank",
        );
        chosen =
          queries.find((query) => query.name === scene.address.query) ??
          queries.find((query) => query.question === "pagerank") ??
          queries[0];
        list.show(
          "Each query has its own window. Results survive a restart.",
          chosen
            ? table(
                ["name", "question", "results", "revised", "state"],
                queries.map((query) => summary(query, chosen)),
              )
            : message("There are no continuous queries yet."),
        );
        history.node.hidden = current.node.hidden = !chosen;
        if (chosen) {
          showResults(history, chart, current, scene, chosen);
        }
      });
    },
  };
}
