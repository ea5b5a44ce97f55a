// Full screen that lasts from page to page. A browser ends it on leaving a page, so the page that
// has it stays, and shows the next ones in a frame.

import { el } from "./dom.js";

const root = document.documentElement;
// Only the app's own pages may frame it, so `top` is one of them.
const outermost = top.document;
let frame = null;

export const isFullScreen = () => Boolean(outermost.fullscreenElement);

// Where the browser refuses, the large type still helps.
export const fillScreen = () =>
  isFullScreen() || outermost.documentElement.requestFullscreen?.().catch(() => {});

export const leaveFullScreen = () => isFullScreen() && outermost.exitFullscreen();

function openInFrame(event, url) {
  if (!document.fullscreenElement || new URL(url).origin !== location.origin) return;
  event.preventDefault();
  // The frame's pages change this entry's address; the entry before it stays this page's.
  history.pushState(null, "", url);
  frame?.remove();
  frame = el("iframe", { class: "presented", src: url, title: "The presented page" });
  frame.addEventListener("load", () => {
    history.replaceState(null, "", frame.contentWindow.location.href);
    document.title = frame.contentDocument.title;
    frame.contentWindow.focus();
  });
  document.body.inert = true;
  root.append(frame);
}

/** Call `onEnd` when full screen ends. */
export function keepFullScreen(onEnd) {
  addEventListener("leaving", (event) => openInFrame(event, event.detail));
  addEventListener("click", (event) => {
    const link = event.target.closest("a[href]:not([download], [target], [href^='#'])");
    const isPlain = !(event.defaultPrevented || event.ctrlKey || event.metaKey || event.shiftKey);
    if (link && isPlain) openInFrame(event, link.href);
  });
  addEventListener("popstate", () => frame && location.reload());
  document.addEventListener("fullscreenchange", () => {
    if (document.fullscreenElement) return;
    onEnd();
    if (frame) location.replace(frame.contentWindow.location.href.split("#")[0]);
  });
}
