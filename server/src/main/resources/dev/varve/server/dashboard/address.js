// The page's whole state is in its URL, so that any view can be shared.

export const current = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** The current URL with some parameters changed; an empty value removes its parameter. */
export function link(changes) {
  const entries = Object.entries({ ...current(), ...changes }).filter(([, value]) => value !== "");
  return "#" + new URLSearchParams(entries);
}

export function go(changes) {
  location.hash = link(changes);
}

/** Changes the URL without adding a history entry, for small changes such as a step of the slider. */
export function adjust(changes) {
  location.replace(link(changes));
}
