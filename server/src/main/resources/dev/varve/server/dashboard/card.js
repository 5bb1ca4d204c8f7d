// A box that loads its own data, and shows whether it is loading, empty or failing.

import { download, explain, json } from "./api.js";
import { html, message, show } from "./dom.js";

const RETRY_MILLIS = 5000;

export class Card {
  #key;
  #running;
  #next;
  #csv;

  constructor(title, width, ...controls) {
    this.title = html("h2", {}, title);
    this.about = html("p", { class: "about" });
    this.body = html("div", { class: "body" });
    this.save = html("button", { type: "button", class: "small", hidden: "", onclick: () => this.#download() }, "CSV");
    this.node = html(
      "section",
      { class: `card ${width}` },
      html("div", { class: "heading" }, this.title, controls, this.save),
      this.about,
      this.body,
    );
  }

  /**
   * Runs `work` to fill the card, unless it has already run for this key. Work in progress for the same URL is allowed
   * to finish, so that frequent commits cannot keep a slow card from ever loading.
   */
  load(key, work) {
    const job = { key: JSON.stringify(key), work, address: location.hash, stop: new AbortController() };
    if (this.#running?.address === job.address) {
      this.#next = job;
      return;
    }
    this.#next = undefined;
    if (job.key !== this.#key) {
      this.#running?.stop.abort();
      this.#start(job);
    }
  }

  show(about, ...content) {
    this.about.textContent = about;
    show(this.body, ...content);
  }

  /** Shows a message until the next load, whatever its key. */
  clear(text) {
    this.close();
    this.#key = undefined;
    this.save.hidden = true;
    this.show("", message(text));
  }

  offerCsv(name, path, options) {
    this.#csv = [name, path, options];
    this.save.hidden = false;
  }

  close() {
    this.#next = undefined;
    this.#running?.stop.abort();
  }

  async #start(job) {
    this.node.classList.toggle("quiet", this.address === job.address);
    this.node.setAttribute("aria-busy", true);
    [this.#running, this.#key, this.address] = [job, job.key, job.address];
    if (!this.body.hasChildNodes()) {
      this.show("", message("Loading…"));
    }
    try {
      await job.work((path, options) => json(path, { ...options, signal: job.stop.signal }));
    } catch (error) {
      if (!job.stop.signal.aborted) {
        this.#fail(job, error);
      }
    }
    if (this.#running === job) {
      this.#running = undefined;
      this.node.setAttribute("aria-busy", false);
      const next = this.#next;
      this.#next = undefined;
      if (next && next.key !== this.#key) {
        this.#start(next);
      }
    }
  }

  #fail(job, error) {
    if (error instanceof TypeError && !/fetch|network|load failed/i.test(error.message)) {
      console.error(error);
    }
    this.show("", html("p", { class: "message error", role: "alert" }, explain(error)));
    this.save.hidden = true;
    if ([undefined, 429, 502, 503].includes(error.status)) {
      setTimeout(() => {
        this.#key = this.#key === job.key ? undefined : this.#key;
      }, RETRY_MILLIS);
    }
  }

  #download() {
    download(...this.#csv).catch((error) => {
      this.about.textContent = explain(error);
    });
  }
}
