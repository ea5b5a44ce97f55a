// The dialog that makes, shows and revokes the read-only link to a run or a race.

import { api } from "./api.js";
import { $, onClick, setText } from "./dom.js";
import { siteUrl } from "./urls.js";

/** Copy an input's text. Over plain HTTP the clipboard API is missing, so fall back. */
export async function copyFrom(input, button) {
  input.select();
  const copied = navigator.clipboard
    ? await navigator.clipboard.writeText(input.value).then(
        () => true,
        () => false,
      )
    : document.execCommand("copy");
  setText(button, copied ? "Copied" : "Press Ctrl+C");
}

/** `subject` is {run: id} or {race: id}. */
export function enableSharing(subject) {
  const dialog = $("#sharing");
  const links = async () => (await api("GET", `api/shares?${new URLSearchParams(subject)}`)).items;

  onClick($("#share"), async () => {
    const link = (await links())[0] ?? (await api("POST", "api/shares", subject));
    $("#share-url").value = link.url;
    $("#share-qr").src = siteUrl(`api/shares/${link.id}/qr.svg`);
    $("#share-unreachable").hidden = link.reachable;
    $("#share-link").hidden = $("#revoke").hidden = false;
    $("#share-revoked").hidden = true;
    setText($("#share-copy"), "Copy");
    dialog.showModal();
  });
  onClick($("#revoke"), async () => {
    for (const link of await links()) await api("DELETE", `api/shares/${link.id}`);
    $("#share-link").hidden = $("#revoke").hidden = true;
    $("#share-revoked").hidden = false;
    $("#share-close").focus();
  });
  onClick($("#share-copy"), () => copyFrom($("#share-url"), $("#share-copy")));
  $("#share-close").addEventListener("click", () => dialog.close());
}
