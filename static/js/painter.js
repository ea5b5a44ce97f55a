// Redraws at the pace that the browser can afford, however fast the data arrives.

const SHORTEST_REST = 40;

let dragging = false;
addEventListener("pointerdown", ({ target }) => (dragging = !!target.closest?.(".plot")), true);
for (const name of ["pointerup", "pointercancel", "blur"]) {
  addEventListener(name, () => (dragging = false));
}

/** A function that asks for `draw` to be called soon. It is also called when the theme changes. */
export function painter(draw) {
  let asked = false;
  let restUntil = 0;

  function paint() {
    // A redraw would tear the zoom box out of the user's hand.
    if (dragging) return requestAnimationFrame(paint);
    asked = false;
    const began = performance.now();
    draw();
    const ended = performance.now();
    restUntil = ended + Math.min(1000, Math.max(SHORTEST_REST, 1.5 * (ended - began)));
  }

  function request() {
    if (asked) return;
    asked = true;
    setTimeout(() => requestAnimationFrame(paint), restUntil - performance.now());
  }

  addEventListener("restyle", request);
  return request;
}
