// The page of `browse` asks glints to act, one action at a time. `shell/browse/actions.rs` has the same shapes.
/* global element, loaded */
/* exported engine */
"use strict";

/** @typedef {{output: string, messages: string, data: ?Data}} Answer */

const engine = {
  /** Ends when the last action that was asked for has been answered. @type {Promise<unknown>} */
  queue: Promise.resolve(),
  pending: 0,

  isLive() {
    return loaded.data.session !== null;
  },

  /** Shows what an action printed. @param {string} output @param {string} messages */
  say(output, messages) {
    element("output").textContent = output.trim();
    element("messages").textContent = messages.trim();
  },

  /** @param {number} tree @param {unknown} action @returns {Promise<Answer>} */
  async send(tree, action) {
    const address = `${location.pathname.replace(/\/$/, "")}/action`;
    try {
      const headers = { "Content-Type": "application/json" };
      const response = await fetch(address, { method: "POST", headers, body: JSON.stringify({ tree, action }) });
      return response.ok ? await response.json() : { output: "", messages: await response.text(), data: null };
    } catch {
      return { output: "", messages: "glints no longer serves this page. Type `browse .` there for a new one.", data: null };
    }
  },

  /** Calls `receive` with the answer. @param {number} tree @param {unknown} action @param {(answer: Answer) => void} receive */
  ask(tree, action, receive) {
    this.pending++;
    document.body.setAttribute("aria-busy", "true");
    this.queue = this.queue.then(async () => {
      this.say("Working…", "");
      const answer = await this.send(tree, action);
      this.pending--;
      document.body.setAttribute("aria-busy", String(this.pending > 0));
      receive(answer);
    }).catch(reportError);
  },
};
