// The ticked rows of a list: selecting this page or every page, comparing, and deleting.

import { api } from "./api.js";
import { $, $$, ask, onClick, setText } from "./dom.js";
import { counted, listed, number } from "./format.js";

// The API's limit for one request.
const MOST_IDS = 500;
const MOST_NAMES = 5;
const [FEWEST_COMPARED, MOST_COMPARED] = [2, 4];

const boxes = () => $$("[data-select]");
const checkedBoxes = () => boxes().filter((box) => box.checked);

/** `bar` is selection.html. Returns the function that brings it up to date. */
export function enableSelection(bar) {
  const { noun, address, total, warning } = bar.dataset;
  /** The ids on all pages while all are selected. Rows added since are not among them. */
  let allIds = null;
  const selectedIds = () => allIds ?? checkedBoxes().map(({ value }) => Number(value));

  function update() {
    const isWholePage = boxes().length > 0 && boxes().every((box) => box.checked);
    if (!isWholePage) allIds = null;
    const count = selectedIds().length;
    $("#select-page").checked = isWholePage;
    $("#select-page").indeterminate = count > 0 && !isWholePage;
    $("#select-page").disabled = !boxes().length;
    setText(
      $("#selected"),
      count ? `${number(count)} selected${allIds ? ", on all pages" : ""}` : "",
    );
    $("#select-all").hidden = !isWholePage || Boolean(allIds) || Number(total) <= count;
    $("#delete-selected").disabled = !count;
    if ($("#compare"))
      $("#compare").disabled = Boolean(allIds) || count < FEWEST_COMPARED || count > MOST_COMPARED;
  }

  $("#select-page").addEventListener("input", ({ target: { checked } }) => {
    for (const box of boxes()) box.checked = checked;
  });

  onClick($("#select-all"), async () => {
    const url = new URL(location.href);
    url.searchParams.set("part", "ids");
    const { ids } = await api("GET", url);
    if (!ids) throw new Error("You have been signed out. Reload the page.");
    allIds = ids;
    update();
    $("#select-page").focus();
  });

  $("#delete-selected").addEventListener("click", () => {
    const ids = selectedIds();
    const names = checkedBoxes()
      .slice(0, MOST_NAMES)
      .map(({ dataset }) => `“${dataset.select}”`);
    if (ids.length > names.length) names.push(`${number(ids.length - names.length)} more`);
    const question = {
      title: `Delete ${counted(ids.length, noun)}?`,
      text: `${listed(names)}. ${warning}`,
      verb: "Delete",
      danger: true,
    };
    ask(question, async () => {
      for (let first = 0; first < ids.length; first += MOST_IDS) {
        await api("POST", address, { ids: ids.slice(first, first + MOST_IDS) }).catch((error) => {
          // 404 says that they are gone already.
          if (error.status !== 404) throw error;
        });
      }
      location.reload();
    });
  });

  addEventListener("change", update);
  addEventListener("pageshow", update);
  update();
  return update;
}
