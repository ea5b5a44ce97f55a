// In the preview: which saved plant reads the list, and saving the reading as one.

import { el } from "../dom.js";
import { button, field, fill, menu, setChoices } from "../forms/controls.js";
import { siteUrl } from "../urls.js";

export class PlantChoice {
  #menu = menu([], { oninput: () => this.onChange() });
  #name = el("input", { maxlength: 200, required: true, placeholder: "Such as Line 2" });
  #save = el("button", {}, "Save the plant");
  #outcome = el("div", { role: "status" });
  #isTyped = false;
  #used = null;

  /** `store({ name, replace })` saves the reading, and `onChange` reads the list again. */
  constructor(plants, store, onChange) {
    Object.assign(this, { plants, store, onChange });
    this.menuField = el("div", { class: "field-row" }, field("Read this list with", this.#menu));
    this.#name.addEventListener("input", () => {
      this.#isTyped = true;
      this.#showVerb();
    });
    const onsubmit = (event) => {
      event.preventDefault();
      this.save();
    };
    this.element = el(
      "div",
      { class: "stack" },
      el(
        "p",
        { class: "muted" },
        "Save these roles, rules and settings under a name. The next list with the same headings " +
          "is then solved with one drop.",
      ),
      el("form", { class: "field-row", onsubmit }, field("Plant's name", this.#name), this.#save),
      this.#outcome,
      this.menuField,
    );
  }

  /** As the API's `plant`. */
  get value() {
    return this.#menu.value;
  }

  /** The saved plant that the list was read with. */
  get used() {
    return this.plants.find(({ name }) => name === this.#used);
  }

  /** Whether a name has been typed, but not yet saved. */
  get isUnsaved() {
    return this.#isTyped && this.#name.value.trim() !== "";
  }

  show(used) {
    const { value } = this.#menu;
    const saved = this.plants.map(({ id, name }) => [`${id}`, name]);
    setChoices(this.#menu, [["", "The plant that fits it"], ["none", "No plant"], ...saved]);
    this.#menu.value = value;
    this.menuField.hidden = !saved.length;
    this.#used = used;
    if (!this.#isTyped) this.#name.value = used ?? "";
    this.#showVerb();
  }

  /** Resolves to whether it was saved. If not, the cause is shown. */
  async save(replace = this.#isUpdate) {
    this.#outcome.replaceChildren();
    try {
      const plant = await this.store({ name: this.#name.value, replace });
      this.plants = [plant, ...this.plants.filter(({ id }) => id !== plant.id)];
      this.#isTyped = false;
      this.show(plant.name);
      this.#menu.value = plant.id;
      await this.onChange();
      const link = el("a", { href: siteUrl(`plants/${plant.id}/`), target: "_blank" }, plant.name);
      fill(this.#outcome, el("p", { class: "notice success" }, "The plant ", link, " is saved."));
      return true;
    } catch (error) {
      const offer = error.status === 409 && button("Replace it", () => this.save(true));
      const cause = el("p", { class: "field-error" }, `Not saved: ${error.message}`);
      fill(this.#outcome, el("div", { class: "row" }, cause, offer));
      this.element.closest("details").open = true;
      this.#name.focus();
      return false;
    }
  }

  get #isUpdate() {
    return this.used?.name === this.#name.value.trim();
  }

  #showVerb() {
    this.#save.textContent = this.#isUpdate ? "Update the plant" : "Save the plant";
  }
}
