// Every rule as kept or broken in the order that the assembly line shows, with a way to each span.

import { spanText } from "../charts/assembly-line-tooltip.js";
import { $, el, setText } from "../dom.js";
import { counted, number } from "../format.js";
import { markText } from "../marks.js";

const MOST_SPANS = 3;

export class RuleList {
  #evaluation = null;

  /** `chart` is an AssemblyLineChart. */
  constructor(instance, chart) {
    this.chart = chart;
    this.items = instance.rules.map((rule, r) => {
      const priority = rule.priority === "hard" ? "hard" : `${rule.priority} priority`;
      const [state, spans] = [el("span", { class: "badge" }), el("span", { class: "row spans" })];
      const matching = counted(rule.matching_cars, "car matches", "cars match");
      const element = el(
        "li",
        { "data-rule": r + 1 },
        state,
        el(
          "div",
          {},
          el(
            "div",
            {},
            `${r + 1}. `,
            rule.name && el("strong", {}, `${rule.name}: `),
            rule.sentence,
          ),
          el("div", { class: "row help" }, `${priority}, ${matching}`, spans),
        ),
      );
      return { element, state, spans };
    });
    $("#only-broken").addEventListener("change", () => this.#filter());
  }

  show() {
    const { evaluation } = this.chart;
    if (evaluation === this.#evaluation) return;
    this.#evaluation = evaluation;
    evaluation.byRule.forEach((tally, r) => this.#showRule(r, tally));
    const broken = evaluation.byRule.filter(({ violations }) => violations).length;
    const all = number(this.items.length);
    setText(
      $("#rule-count"),
      broken ? `${number(broken)} of ${all} broken` : `${all} of ${all} kept`,
    );
    this.#sort();
    this.#filter();
  }

  /** Broken rules come first, since the list may be too long to be seen whole. */
  #sort() {
    const list = $("#rule-list");
    const sorted = this.items.toSorted((a, b) => !a.violations - !b.violations);
    if (sorted.some(({ element }, i) => element !== list.children[i]))
      list.append(...sorted.map(({ element }) => element));
  }

  #filter() {
    for (const { element, violations } of this.items)
      element.hidden = $("#only-broken").checked && !violations;
  }

  #showRule(r, { violations, overloads }) {
    const item = this.items[r];
    const first = overloads.slice(0, MOST_SPANS);
    // A button that is replaced loses the focus, and a click that has begun.
    const shown = String([violations, overloads.length, first]);
    if (shown === item.shown) return;
    Object.assign(item, { shown, violations });
    setText(item.state, violations ? `broken ${markText(violations)}` : "kept");
    item.state.className = `badge ${violations ? "failed" : "finished"}`;
    const isItsRow = (row) => row.rule === r;
    const button = (text, label, onclick) =>
      el("button", { type: "button", class: "small", "aria-label": label, onclick }, text);
    const buttons = first.map(([from, to], i) =>
      button(spanText(from, to), `Show rule ${r + 1} at ${spanText(from, to)}`, () =>
        this.chart.showStretch(this.chart.stretches(isItsRow)[i]),
      ),
    );
    if (overloads.length > MOST_SPANS) {
      const text = `Next of ${number(overloads.length)}`;
      buttons.push(
        button(text, `${text} for rule ${r + 1}`, () => this.chart.showNextViolation(isItsRow)),
      );
    }
    item.spans.replaceChildren(...buttons);
  }
}
