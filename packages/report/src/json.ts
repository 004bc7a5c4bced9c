// What JSON leaves as it is, though a terminal or a CI runner would act on it.
const ACTIVE = /[\x7f-\x9f\u061c\u200e\u200f\u2028-\u202e\u2066-\u2069]|#(?=#\w*\[)/g;

/** Without indentation, a large report is half the size and much quicker to write and to read back. */
export function toJson(value: unknown, indent = 2): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `${JSON.stringify(value, null, indent).replace(ACTIVE, escape)}\n`;
}
