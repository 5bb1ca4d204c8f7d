// A read-only SQL query on the chosen snapshot, or on all the snapshots along the slider.

import { go } from "./address.js";
import { Card } from "./card.js";
import { html, message } from "./dom.js";
import { count, table } from "./rows.js";

const MOST_ROWS = 500;
const EXAMPLE = `SELECT r.vertex, r.pagerank, v.in_degree, v.out_degree
FROM pagerank r JOIN vertices v ON r.as_of = v.as_of AND r.vertex = v.vertex
ORDER BY r.pagerank DESC
LIMIT 10`;

export function sql() {
  const text = html("textarea", { rows: 6, spellcheck: "false", "aria-label": "SQL query" });
  const all = html("input", { type: "checkbox" });
  const form = html(
    "form",
    {},
    text,
    html(
      "div",
      { class: "fields" },
      html("button", { class: "primary", title: "Ctrl+Enter" }, "Run"),
      html("label", {}, all, " All snapshots along the slider"),
    ),
  );
  const editor = new Card("SQL", "w12");
  const result = new Card("Result", "w12");
  let runs = 0;
  let written;
  let latest;
  editor.show("The tables are vertices, edges, activities, and one for each algorithm; SHOW TABLES lists them.", form);

  /** A statement is costly, so it reruns when the slider moves or Run is clicked, but not on each commit. */
  function update(scene) {
    const { address } = (latest = scene);
    if (written !== (address.sql ?? EXAMPLE)) {
      text.value = written = address.sql ?? EXAMPLE;
      all.checked = address.span === "all";
    }
    const options = { ...(address.span === "all" ? scene.always() : scene.now()), method: "POST", body: address.sql };
    result.load([address.sql, address.span ?? address.at, address.window, address.step, runs], async (ask) => {
      if (address.sql === undefined) {
        result.show("", message("Run a query to see its rows."));
        return;
      }
      result.show("", message("Running. The first query also starts Flink, which takes some seconds."));
      const { columns, rows, next, commit, notices } = await ask(scene.path("sql"), {
        ...options,
        query: { ...options.query, limit: MOST_ROWS },
      });
      const size = `${next ? "The first " : ""}${count(rows.length, "row", "rows")}, from commit ${commit}`;
      result.show(
        [size, ...(notices ?? [])].join(". "),
        rows.length ? table(columns, rows) : message("There are no rows."),
      );
      result.offerCsv("sql", scene.path("sql"), options);
    });
  }

  form.addEventListener("submit", (event) => {
    event.preventDefault();
    const before = location.hash;
    runs++;
    go({ sql: text.value, span: all.checked ? "all" : "" });
    if (location.hash === before) {
      update(latest);
    }
  });
  text.addEventListener("keydown", (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
      form.requestSubmit();
    }
  });
  return { nodes: [editor.node, result.node], cards: [result], update };
}
