// A view's context: a graph at a commit, and the time and window chosen in the time bar.

import { graphPath } from "./api.js";
import { Timeline } from "./timeline.js";

export class Scene {
  constructor(graph, status, address, readOnly) {
    Object.assign(this, { graph, status, address, readOnly, timeline: new Timeline(status, address) });
  }

  path(rest) {
    return graphPath(this.graph, rest);
  }

  /** Request options for the snapshots at the given times. */
  at(times, query = {}) {
    return { query: { at: times.map((time) => this.timeline.exact(time)), window: this.address.window, ...query } };
  }

  now(query) {
    return this.at([this.timeline.at], query);
  }

  always(query) {
    return this.at(this.timeline.times, query);
  }

  /** Request options for the range from the previous snapshot to the current one. */
  sincePrevious(query) {
    const [from, to] = [this.timeline.previous, this.timeline.at].map((time) => this.timeline.exact(time));
    return { query: { from, to, window: this.address.window, ...query } };
  }

  /** A card's cache key. It uses the activity count, not the commit, because compaction changes no result. */
  key(...parts) {
    return [this.status.activities, ...parts];
  }
}
