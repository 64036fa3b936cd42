// What the browser remembers for the user. It may refuse to, and the page works without.

/** @param {string} name */
export function recall(name) {
  try {
    return localStorage.getItem(`vfdemu.${name}`);
  } catch {
    return null;
  }
}

/**
 * @param {string} name
 * @param {string} value
 */
export function remember(name, value) {
  try {
    localStorage.setItem(`vfdemu.${name}`, value);
  } catch {
    // It holds until the page is closed.
  }
}
