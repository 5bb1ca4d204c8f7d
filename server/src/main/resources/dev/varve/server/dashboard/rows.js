// Numbers, tables and bars.

import { link } from "./address.js";
import { html } from "./dom.js";

const WHOLE = new Intl.NumberFormat("en");
const SHORT = new Intl.NumberFormat("en", { maximumSignificantDigits: 4 });
const SCORE = new Intl.NumberFormat("en", { minimumSignificantDigits: 3, maximumSignificantDigits: 3 });
const ID_COLUMNS = new Set(["vertex", "src", "dst", "component"]);

export function number(value) {
  if (value === null || value === undefined) {
    return "–";
  }
  if (Number.isInteger(value) || Math.abs(value) >= 1000) {
    return WHOLE.format(Math.round(value));
  }
  return Math.abs(value) < 1e-4 ? value.toExponential(2) : SHORT.format(value);
}

/** Formats a column of numbers so that their digits line up. */
export const score = (value) => (value >= 1e-4 && value < 1 ? SCORE.format(value) : number(value));

export const count = (value, one, many) => `${number(value)} ${value === 1 ? one : many}`;

export const vertexLink = (id) => html("a", { href: link({ view: "vertex", vertex: id }), title: id, dir: "auto" }, id);

function content(column, value) {
  if (value === null || value instanceof Node) {
    return value;
  }
  if (typeof value === "string") {
    return ID_COLUMNS.has(column) ? vertexLink(value) : value;
  }
  return typeof value === "number" ? number(value) : JSON.stringify(value);
}

export function table(columns, rows) {
  const kind = (column) => (rows.some((row) => typeof row[column] === "number") ? "number" : null);
  const kinds = columns.map(kind);
  const cell = (value, i) =>
    html("td", { class: kinds[i], title: value instanceof Object ? null : value }, content(columns[i], value));
  return html(
    "div",
    { class: "scroll", tabindex: 0 },
    html(
      "table",
      { class: "rows" },
      html(
        "thead",
        {},
        html(
          "tr",
          {},
          columns.map((column, i) => html("th", { class: kinds[i], scope: "col" }, column)),
        ),
      ),
      html(
        "tbody",
        {},
        rows.map((row) =>
          html(
            "tr",
            {},
            columns.map((column, i) => cell(row[column] ?? null, i)),
          ),
        ),
      ),
    ),
  );
}

/** Each item has a label and a value, and may have a text for the value, a class and a colour. */
export function bars(items) {
  const longest = Math.max(...items.map((item) => Math.abs(item.value))) || 1;
  return html(
    "div",
    { class: "bars" },
    items.flatMap(({ label, value, text, kind, colour }) => {
      const bar = html("i", { class: kind });
      Object.assign(bar.style, { width: `${(100 * Math.abs(value)) / longest}%`, background: colour ?? "" });
      return [html("span", {}, label), html("span", {}, bar), html("span", {}, text ?? score(value))];
    }),
  );
}
