// Values that this browser keeps from one visit to the next. Where storage is blocked, the page's
// entry in the history keeps them, which is enough for a reload and for the Back button.

export function recall(key) {
  try {
    return JSON.parse(localStorage.getItem(key)) ?? history.state?.[key] ?? null;
  } catch {
    return history.state?.[key] ?? null;
  }
}

export function remember(key, value) {
  try {
    localStorage.setItem(key, JSON.stringify(value));
  } catch {
    history.replaceState({ ...history.state, [key]: value }, "");
  }
}
