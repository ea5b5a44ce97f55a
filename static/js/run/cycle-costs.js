// Every cycle's best cost. There may be millions, so blocks of them keep their extremes ready.

const BLOCK = 256;

export class CycleCosts {
  length = 0;
  #costs = new Float64Array(1024);
  #lows = [];
  #highs = [];

  push(cost) {
    if (this.length === this.#costs.length) {
      const grown = new Float64Array(2 * this.length);
      grown.set(this.#costs);
      this.#costs = grown;
    }
    const block = Math.floor(this.length / BLOCK);
    this.#lows[block] = Math.min(this.#lows[block] ?? cost, cost);
    this.#highs[block] = Math.max(this.#highs[block] ?? cost, cost);
    this.#costs[this.length++] = cost;
  }

  /** Every cost, without a copy. */
  get all() {
    return this.#costs.subarray(0, this.length);
  }

  /** The costs at indices `from` up to `to` as {x, y}; past `buckets` of them, only extremes. */
  curve(from, to, buckets) {
    const curve = { x: [], y: [] };
    const size = Math.ceil((to - from) / buckets);
    for (let start = from; start < to; start += size) {
      const end = Math.min(start + size, to);
      const [low, high] = this.#extremes(start, end);
      if (size > 1) {
        curve.x.push(start);
        curve.y.push(high);
      }
      curve.x.push(end - 1);
      curve.y.push(low);
    }
    return curve;
  }

  #extremes(start, end) {
    let [low, high] = [Infinity, -Infinity];
    for (let at = start; at < end;) {
      const whole = at % BLOCK === 0 && at + BLOCK <= end;
      low = Math.min(low, whole ? this.#lows[at / BLOCK] : this.#costs[at]);
      high = Math.max(high, whole ? this.#highs[at / BLOCK] : this.#costs[at]);
      at += whole ? BLOCK : 1;
    }
    return [low, high];
  }
}
