// Addresses within the app, which may be served under a path such as /carseq/.

/**
 * The full URL of `path`. Write it with no leading slash, as in "runs/3/", to have it placed under
 * the app's root. A path that the server wrote already starts at the host, and stays as it is.
 */
export const siteUrl = (path) =>
  new URL(path, new URL(document.documentElement.dataset.root ?? "/", location.href)).href;

/** Go to a page, unless full-screen.js takes that over. */
export function goTo(path) {
  const leaving = new CustomEvent("leaving", { detail: siteUrl(path), cancelable: true });
  if (dispatchEvent(leaving)) location.assign(leaving.detail);
}
