// The REST API (docs/api.md).

import { siteUrl } from "./urls.js";

export class ApiError extends Error {
  constructor(message, status, body = {}) {
    super(message);
    Object.assign(this, { status, body, errors: body.errors ?? {} });
  }
}

/** Send `data` (an object, or FormData) to `siteUrl(path)`. An error's status 0 means no answer. */
export async function api(method, path, data) {
  const isJson = data !== undefined && !(data instanceof FormData);
  let response;
  try {
    response = await fetch(siteUrl(path), {
      method,
      headers: isJson ? { "Content-Type": "application/json" } : {},
      body: isJson ? JSON.stringify(data) : data,
    });
  } catch {
    throw new ApiError("The server does not answer. Check that it is running, then try again.", 0);
  }
  const body = await response.json().catch(() => ({}));
  if (response.ok) return body;
  const detail = typeof body.detail === "string" && body.detail;
  throw new ApiError(
    detail || `The server answered with error ${response.status}.`,
    response.status,
    body,
  );
}

/** The multipart form of an upload. */
export function formOf(files, fields = {}) {
  const form = new FormData();
  for (const file of files) form.append("file", file);
  for (const [name, value] of Object.entries(fields)) form.append(name, value);
  return form;
}
