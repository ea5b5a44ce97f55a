// What everyone sees below the assembly line: the rules.

import { $ } from "../dom.js";
import { RuleList } from "./rule-list.js";

export class PlanView {
  /** `line` is the page's LinePanel. */
  constructor(page, instance, line) {
    const rules = instance.rules.length > 0 && new RuleList(instance, line.chart);
    line.onShow = () => {
      $("#plan").hidden = !rules;
      if (rules) rules.show();
    };
  }

  show() {}
}
