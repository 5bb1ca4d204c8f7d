// The page's whole state is in its address, so that any view can be shared.

export const current = () => Object.fromEntries(new URLSearchParams(location.hash.slice(1)));

/** The present address with some changes; an empty value drops its key. */
export function link(changes) {
  const entries = Object.entries({ ...current(), ...changes }).filter(([, value]) => value !== "");
  return "#" + new URLSearchParams(entries);
}

export function go(changes) {
  location.hash = link(changes);
}

/** For a change as small as a step of the slider, which the back button should not retrace. */
export function adjust(changes) {
  location.replace(link(changes));
}
