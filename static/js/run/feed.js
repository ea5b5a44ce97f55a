// Follows a run over its websocket. After a break it asks for what follows the last frame seen.

import { api } from "../api.js";
import { siteUrl } from "../urls.js";
import { History } from "./history.js";

const [ALL_SENT, REVOKED, DELETED] = [1000, 4403, 4404];
const LONGEST_WAIT = 4000;

export const isActive = (run) => ["queued", "running", "paused"].includes(run.state);

export class Feed {
  history = new History();
  /** One of connecting, open, lost, complete, revoked and deleted. */
  connection = "connecting";
  /** Whether stored frames are still on their way. */
  loading = true;
  #failures = 0;

  constructor(run, onChange) {
    Object.assign(this, { run, onChange });
  }

  /** Take the frames of a saved file in place of a connection. */
  load(frames) {
    this.connection = "complete";
    this.#receive({ run: this.run, frames, more: false });
  }

  /** `share` is a viewer's token. */
  connect(share) {
    const query = new URLSearchParams({ after: this.history.lastNumber, ...(share && { share }) });
    const url = siteUrl(`ws/runs/${this.run.id}/?${query}`);
    const socket = new WebSocket(url.replace(/^http/, "ws"));
    socket.onmessage = ({ data }) => {
      this.#failures = 0;
      this.connection = "open";
      this.#receive(JSON.parse(data));
    };
    socket.onclose = async ({ code }) => {
      this.connection = await this.#meaningOf(code, share);
      this.onChange();
      if (this.connection !== "lost") return;
      // At random, so that a whole class does not come back in the same instant.
      const wait = Math.min(LONGEST_WAIT, 250 * 2 ** this.#failures++) * (0.5 + Math.random() / 2);
      setTimeout(() => this.connect(share), wait);
    };
  }

  async #meaningOf(code, share) {
    if (code === ALL_SENT && !isActive(this.run) && !this.loading) return "complete";
    if (code === REVOKED) return "revoked";
    if (code === DELETED) return "deleted";
    if (!this.#failures) return "lost";
    // A browser hides why a handshake was refused, but the API tells.
    const query = share ? `?${new URLSearchParams({ share })}` : "";
    const { status } = await api("GET", `api/runs/${this.run.id}${query}`).catch((error) => error);
    if (status === 401 || status === 403) return "revoked";
    return status === 404 ? "deleted" : "lost";
  }

  #receive({ run, frames, more }) {
    this.run = run;
    this.loading = more;
    for (const frame of frames) this.history.add(frame);
    this.onChange();
  }
}

const CONNECTION_MESSAGES = {
  lost: "The connection is lost. Trying again; the page will catch up with whatever it missed.",
  revoked: "This link or sign-in is no longer valid, so the page has stopped following the run.",
  deleted: "This run has been deleted.",
};

/** Say in `notice` what is wrong with any of the feeds. Returns whether something is. */
export function showConnection(notice, feeds) {
  const message = feeds.map(({ connection }) => CONNECTION_MESSAGES[connection]).find(Boolean);
  notice.hidden = !message;
  if (message && notice.textContent !== message) notice.textContent = message;
  return Boolean(message);
}
