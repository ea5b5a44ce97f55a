// Asks the server as the user types, and shows only the answer to what was typed last.

const PAUSE_MILLISECONDS = 400;

export class LatestAnswer {
  #turn = 0;
  #timer = null;
  #pending = Promise.resolve();

  /** `busy` is marked so from a change until its answer is shown. */
  constructor({ ask, show, fail, busy }) {
    Object.assign(this, { ask, show, fail, busy });
  }

  now() {
    const turn = this.#begin();
    const ifLatest = (handle) => (outcome) => {
      if (turn !== this.#turn) return;
      this.busy.ariaBusy = null;
      handle(outcome);
    };
    return (this.#pending = this.ask().then(ifLatest(this.show), ifLatest(this.fail)));
  }

  soon() {
    this.#begin();
    this.#timer = setTimeout(() => this.now(), PAUSE_MILLISECONDS);
  }

  /** Typing waits for a pause; a menu or a box is answered at once. */
  after({ target }) {
    if (target.matches("select, [type=checkbox]")) this.now();
    else this.soon();
  }

  /** Resolves once what is shown answers what is typed. */
  async settled() {
    for (let awaited; this.#timer || awaited !== this.#pending;) {
      awaited = this.#timer ? this.now() : this.#pending;
      await awaited;
    }
  }

  #begin() {
    clearTimeout(this.#timer);
    this.#timer = null;
    this.busy.ariaBusy = "true";
    return ++this.#turn;
  }
}
