// The form for a new order: a field for each of the list's own columns.

import { $, el, setText } from "../dom.js";

const MOST_SUGGESTIONS = 100;

export class OrderDialog {
  #fields = null;

  /** `onAdd` is called with {cells, row, due}, and throws if the order cannot be added. */
  constructor(cars, onAdd) {
    this.cars = cars;
    $("#order-cancel").addEventListener("click", () => $("#order").close());
    $("#order form").addEventListener("submit", (event) => {
      event.preventDefault();
      try {
        onAdd(this.#order());
        $("#order").close();
        $("#cars").focus();
      } catch (error) {
        setText($("#order-error"), error.message);
      }
    });
  }

  /** `like` is a car whose cells may be copied, or null. `size` is the line's new length. */
  open(like, size) {
    const { cars } = this;
    this.#fields ??= this.#build();
    this.#fields.find(({ column }) => column === cars.key).input.value = "";
    Object.assign($("#order-due"), { max: size, value: "" });
    setText($("#order-error"), "");
    $("#order-copy").hidden = like === null || like >= cars.listed;
    if (like !== null) setText($("#order-copy"), `Fill in as car ${cars.name(like)}`);
    $("#order-copy").onclick = () => this.#copy(like);
    $("#order").showModal();
  }

  #build() {
    const { instance, orderColumns, key, listed } = this.cars;
    const isOwn = (_, o) => !instance.rules.some(({ option }) => option === o);
    const options = instance.options.filter(isOwn).map(({ name }) => name);
    const rows = Array.from({ length: listed }, (_, car) => this.cars.row(car));
    const fields = orderColumns.flatMap((heading, column) => {
      if (!heading || orderColumns.indexOf(heading) < column) return [];
      const [id, option] = [`order-${column}`, options.indexOf(heading)];
      if (option >= 0) {
        const input = el("input", { id, type: "checkbox" });
        return [{ heading, column, option, input, box: el("label", {}, input, ` ${heading}`) }];
      }
      const values = column === key ? [] : [...new Set(rows.map((row) => row[column]))];
      const isPaint = instance.hasPaint && values.every((value) => instance.paints.has(value));
      const input = el("input", { id, list: `${id}-values`, autocomplete: "off", maxlength: 2000 });
      input.required = column === key || isPaint;
      // A slip such as "Vann" would escape every rule about vans.
      const known = new Set(values.map((value) => value.toLowerCase()));
      const hint = el("span", { class: "help", role: "status" });
      input.oninput = () => {
        const value = input.value.trim().toLowerCase();
        const isNew = value && known.size && known.size <= listed / 2 && !known.has(value);
        setText(hint, isNew ? "No other car has this value." : "");
      };
      const suggest = (value) => el("option", { value });
      const box = el(
        "div",
        { class: "field" },
        el("label", { for: id }, heading),
        input,
        hint,
        el(
          "datalist",
          { id: `${id}-values` },
          values.slice(0, MOST_SUGGESTIONS).sort().map(suggest),
        ),
      );
      return [{ heading, column, option, input, box }];
    });
    for (const { option, box } of fields)
      $(option < 0 ? "#order-cells" : "#order-options").append(box);
    return fields;
  }

  #copy(car) {
    const { instance, key } = this.cars;
    for (const { column, option, input } of this.#fields) {
      if (option >= 0) input.checked = Boolean(instance.needs[option][instance.classOf[car]]);
      else if (column !== key) input.value = this.cars.row(car)[column];
      input.oninput?.();
    }
  }

  #order() {
    const row = this.cars.orderColumns.map(() => "");
    const cells = this.#fields.map(({ heading, column, option, input }) => {
      const cell = option < 0 ? input.value.trim().replace(/\s+/g, " ") : input.checked;
      row[column] = option < 0 ? cell : cell ? "yes" : "no";
      return [heading, cell];
    });
    return { cells: Object.fromEntries(cells), row, due: Number($("#order-due").value) || null };
  }
}
