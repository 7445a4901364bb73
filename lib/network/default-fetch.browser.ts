/** A browser resolves names itself, and has its own rules for private addresses. */
export function defaultFetch(): typeof fetch {
  return fetch;
}
