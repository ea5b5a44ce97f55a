// The list of plants: uploading a plant's file.

import { api, formOf } from "../api.js";
import { $, ask, el } from "../dom.js";
import { fileButton, fill } from "../forms/controls.js";
import { goTo } from "../urls.js";

async function upload(file, replace) {
  const form = formOf([file], { replace });
  goTo(`plants/${(await api("POST", "api/plants/upload", form)).id}/`);
}

async function take(file) {
  fill($("#upload-error"));
  try {
    await upload(file, false);
  } catch ({ status, message }) {
    if (status !== 409)
      return fill($("#upload-error"), el("p", { class: "notice error" }, message));
    const question = { title: "Replace the plant?", text: message, verb: "Replace", danger: true };
    ask(question, () => upload(file, true));
  }
}

$("#upload").append(fileButton("Upload a plant file", take));
