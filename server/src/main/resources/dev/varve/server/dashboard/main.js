// Polls the server's state every second, and shows the view that the URL names.

import { current, go, link } from "./address.js";
import { explain, graphPath, json, Problem } from "./api.js";
import { continuous } from "./continuous.js";
import { byId, html, message, setOptions, show } from "./dom.js";
import { overview } from "./overview.js";
import { rankings } from "./rankings.js";
import { Scene } from "./scene.js";
import { sql } from "./sql.js";
import { goLive, showTime, stepBy, togglePlay } from "./timebar.js";
import { vertex } from "./vertex.js";

const POLL_MILLIS = 1000;
const PATIENCE_MILLIS = 8000;
const VIEWS = new Map([
  ["overview", ["Overview", overview]],
  ["rankings", ["Rankings", rankings]],
  ["vertex", ["Vertex", vertex]],
  ["continuous", ["Continuous", continuous]],
  ["sql", ["SQL", sql]],
]);
const KEYS = new Map([
  ["/", () => byId("find").focus()],
  ["[", () => stepBy(-1)],
  ["]", () => stepBy(1)],
  ["p", togglePlay],
  ["l", goLive],
]);

let server;
let known;
let shown;

const chosenGraph = () => current().graph ?? server.graphs[0];

function emptyGraph() {
  const text = "The graph has no activities yet. This page fills as soon as some arrive.";
  return { nodes: [html("div", { class: "card w12" }, message(text))], cards: [], update() {} };
}

function render() {
  const address = current();
  const name = VIEWS.has(address.view) ? address.view : "overview";
  show(
    byId("tabs"),
    ...[...VIEWS].map(([view, [title]]) =>
      html("a", { href: link({ view }), "aria-current": view === name ? "page" : null }, title),
    ),
  );
  if (server) {
    setOptions(
      byId("graph"),
      server.graphs.map((graph) => [graph, graph]),
      chosenGraph(),
    );
  }
  if (!server || known?.graph !== chosenGraph()) {
    return;
  }
  const scene = new Scene(known.graph, known.status, address, server.read_only);
  // An empty graph still gets its overview, which shows whether all its records are being rejected.
  const blank = scene.timeline.empty && !["overview", "continuous"].includes(name);
  const key = JSON.stringify([name, scene.graph, scene.status.calendar, blank]);
  if (shown?.key !== key) {
    shown?.cards.forEach((card) => card.close());
    shown = { key, ...(blank ? emptyGraph() : VIEWS.get(name)[1]()) };
    byId("view").replaceChildren(...shown.nodes);
    document.title = `${scene.graph} · ${VIEWS.get(name)[0]} · Varve`;
  }
  showTime(scene.timeline, address);
  shown.update(scene);
}

function showConnection(error) {
  const locked = error?.status === 401;
  document.body.classList.toggle("offline", Boolean(error));
  byId("login").hidden = !locked;
  byId("banner").hidden = !error || (locked && !sessionStorage.getItem("token"));
  byId("banner").textContent = locked
    ? "That token was refused."
    : error instanceof Problem
      ? explain(error)
      : "The server is not responding. Showing the last data received, and retrying.";
  byId("connection").textContent = error ? (locked ? "Locked" : "Disconnected") : `Commit ${known.status.commit}`;
}

async function refresh() {
  try {
    const options = { signal: AbortSignal.timeout(PATIENCE_MILLIS) };
    server ??= await json("graphs", options);
    const graph = chosenGraph();
    known = { graph, status: await json(graphPath(graph, "status"), options) };
  } catch (error) {
    showConnection(error);
    if (error.status === 404) {
      render();
    }
    return;
  }
  showConnection();
  render();
}

async function poll() {
  try {
    if (!document.hidden && byId("login").hidden) {
      await refresh();
    }
  } finally {
    setTimeout(poll, POLL_MILLIS);
  }
}

async function suggest() {
  const prefix = byId("find").value;
  const answer = await json(graphPath(known.graph, "query/ids"), { query: { prefix, top: 8 } }).catch(() => ({
    rows: [],
  }));
  if (prefix === byId("find").value) {
    show(byId("ids"), ...answer.rows.map((row) => html("option", { value: row.vertex })));
  }
}

function toggleTheme() {
  const dark =
    (document.documentElement.dataset.theme ??
      (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light")) === "dark";
  localStorage.setItem("theme", (document.documentElement.dataset.theme = dark ? "light" : "dark"));
}

function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

onSubmit("search", () => go({ view: "vertex", vertex: byId("find").value }));
onSubmit("login", () => {
  sessionStorage.setItem("token", byId("token").value.trim());
  refresh();
});
byId("find").addEventListener("input", () => known && suggest());
byId("theme").addEventListener("click", toggleTheme);
byId("graph").addEventListener("change", () => {
  location.hash = new URLSearchParams({ graph: byId("graph").value });
  refresh();
});
addEventListener("hashchange", render);
addEventListener("keydown", (event) => {
  const typing = event.target.matches("textarea, select, input:not([type=range])");
  if (!typing && !event.ctrlKey && !event.metaKey && !event.altKey && KEYS.has(event.key)) {
    event.preventDefault();
    KEYS.get(event.key)();
  }
});
if (localStorage.getItem("theme")) {
  document.documentElement.dataset.theme = localStorage.getItem("theme");
}
render();
poll();
