// Builds elements. Text only ever becomes a text node, so no id or property can be parsed as markup.

function filled(node, attributes, children) {
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) {
      node.addEventListener(name.slice(2), value);
    } else if (value !== null && value !== undefined) {
      node.setAttribute(name, value);
    }
  }
  node.append(...children.flat().filter((child) => child !== null));
  return node;
}

export const html = (tag, attributes = {}, ...children) => filled(document.createElement(tag), attributes, children);

export const svg = (tag, attributes = {}, ...children) =>
  filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);

export const byId = (id) => document.getElementById(id);

export const message = (text) => html("p", { class: "message" }, text);

/** Options are pairs of a value and its text. An unchanged list is left alone, since the user may have it open. */
export function setOptions(select, options, chosen) {
  const all = options.some(([value]) => value === chosen) ? options : [...options, [chosen, chosen]];
  if (select.dataset.options !== JSON.stringify(all)) {
    select.dataset.options = JSON.stringify(all);
    select.replaceChildren(...all.map(([value, text]) => html("option", { value }, text)));
  }
  if (select.value !== chosen) {
    select.value = chosen;
  }
}

/** Replaces children only if they would differ, which keeps the focus, the scroll position and a click in progress. */
export function show(parent, ...children) {
  if (
    children.length === parent.childNodes.length &&
    children.every((child, i) => child.isEqualNode(parent.childNodes[i]))
  ) {
    return;
  }
  const focused = parent.contains(document.activeElement) && document.activeElement.getAttribute("href");
  const scrolled = parent.querySelector(".scroll")?.scrollTop;
  parent.replaceChildren(...children);
  [...parent.querySelectorAll("a")].find((link) => link.getAttribute("href") === focused)?.focus();
  parent.querySelector(".scroll")?.scrollTo(0, scrolled ?? 0);
}
