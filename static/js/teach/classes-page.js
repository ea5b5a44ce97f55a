// Class links: make one, show its QR code, revoke it.

import { api } from "../api.js";
import { $, $$, ask, el, onClick, toast } from "../dom.js";
import { onSubmit, valuesOf } from "../forms/form.js";
import { copyFrom } from "../sharing.js";
import { counted } from "../format.js";
import { siteUrl } from "../urls.js";

function linkCard(link) {
  const address = el("input", {
    readonly: true,
    value: link.url,
    "aria-label": `The link for ${link.name}`,
  });
  const copy = el("button", { type: "button" }, "Copy");
  onClick(copy, () => copyFrom(address, copy));
  const question = {
    title: `Revoke the link for “${link.name}”?`,
    text: "Its students are signed out, and their runs are stopped.",
    verb: "Revoke",
    danger: true,
  };
  const revoke = () => ask(question, () => api("DELETE", `api/classes/${link.id}`).then(showLinks));
  const quota = `${counted(link.max_runs, "run")} at a time and ${link.max_megabytes} MB each`;
  return el(
    "section",
    { class: "card stack" },
    el("h2", {}, link.name),
    el(
      "p",
      { class: "help" },
      `${link.students} of ${counted(link.max_students, "student")} joined · ${quota}`,
    ),
    el(
      "div",
      { class: "qr" },
      el("img", { src: siteUrl(`api/classes/${link.id}/qr.svg`), alt: "The link as a QR code" }),
    ),
    el(
      "div",
      { class: "row link-row" },
      address,
      copy,
      el("button", { type: "button", class: "danger", onclick: revoke }, "Revoke"),
    ),
  );
}

async function showLinks() {
  const { items } = await api("GET", "api/classes");
  $("#links").replaceChildren(...items.map(linkCard));
  $("#no-links").hidden = items.length > 0;
  $("#unreachable").hidden = items.every(({ reachable }) => reachable);
}

const form = $("#class-form");
onSubmit(form, async () => {
  await api("POST", "api/classes", { name: "", ...valuesOf($$("[name]", form)) });
  form.reset();
  await showLinks();
});
showLinks().catch((error) => toast(error.message));
