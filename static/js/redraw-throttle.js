// Throttles chart redraws by how long they take, so the page stays responsive under fast data.

const SHORTEST_DELAY = 40;

let dragging = false;
addEventListener("pointerdown", ({ target }) => (dragging = !!target.closest?.(".plot")), true);
for (const name of ["pointerup", "pointercancel", "blur"]) {
  addEventListener(name, () => (dragging = false));
}

/** A function that asks for `draw` to be called soon. It is also called when the theme changes. */
export function throttleRedraws(draw) {
  let isPending = false;
  let notBefore = 0;

  function redraw() {
    // A redraw would cancel the zoom box that the user is dragging.
    if (dragging) return requestAnimationFrame(redraw);
    isPending = false;
    const began = performance.now();
    draw();
    const ended = performance.now();
    notBefore = ended + Math.min(1000, Math.max(SHORTEST_DELAY, 1.5 * (ended - began)));
  }

  function request() {
    // An inert page lies hidden under the one that is being presented.
    if (isPending || document.body.inert) return;
    isPending = true;
    setTimeout(() => requestAnimationFrame(redraw), notBefore - performance.now());
  }

  addEventListener("restyle", request);
  return request;
}
