// What a view is shown for: a graph at a commit, and the moment and window that the time bar has chosen.

import { graphPath } from "./api.js";
import { Timeline } from "./timeline.js";

export class Scene {
  constructor(graph, status, address, readOnly) {
    Object.assign(this, { graph, status, address, readOnly, timeline: new Timeline(status, address) });
  }

  path(rest) {
    return graphPath(this.graph, rest);
  }

  /** The options of a request about some times. */
  at(times, query = {}) {
    return { query: { at: times.map((time) => this.timeline.exact(time)), window: this.address.window, ...query } };
  }

  now(query) {
    return this.at([this.timeline.at], query);
  }

  always(query) {
    return this.at(this.timeline.times, query);
  }

  /** The same for a range. */
  sincePrevious(query) {
    const [from, to] = [this.timeline.previous, this.timeline.at].map((time) => this.timeline.exact(time));
    return { query: { from, to, window: this.address.window, ...query } };
  }

  /** A card's key. Only new activities change an answer, and compaction adds none. */
  key(...parts) {
    return [this.status.activities, ...parts];
  }
}
