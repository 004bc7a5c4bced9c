const MAX_NAMED = 10;

/** A list for a message. */
export const someOf = (names: string[]): string =>
  names.slice(0, MAX_NAMED).join(', ') +
  (names.length > MAX_NAMED ? ` and ${names.length - MAX_NAMED} more` : '');
