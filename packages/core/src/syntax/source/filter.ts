import { toList } from '../../collections';
import type { Filter } from '../../match/helper-types';

export type Choices = (string | RegExp)[];

/** `instanceof` would miss a RegExp from another realm. */
const isChoice = (value: unknown): boolean =>
  typeof value === 'string' || typeof (value as RegExp | null)?.source === 'string';

/** Checks an argument that a rule gave to a helper; `what` names it in the error. */
export function toChoices(filter: Filter, what: string): Choices {
  const choices = toList(filter ?? null);
  if (choices.every(isChoice)) return choices;
  throw new TypeError(`${what} must be a string, a RegExp or a list of them, got ${JSON.stringify(filter)}`);
}

/** `search`, unlike `test`, keeps no state in a RegExp with the `g` flag. */
export const accepts = (choices: Choices, text: string): boolean =>
  choices.some((choice) => (typeof choice === 'string' ? choice === text : text.search(choice) !== -1));
