/** A list for a message, such as "a, b and 3 more". */
export function someOf(names: readonly string[], max = 10): string {
  const rest = names.length > max ? ` and ${names.length - max} more` : '';
  return names.slice(0, max).join(', ') + rest;
}
