import type { Tool } from './tool';

/** With these, any program is taken to rewrite files. */
const REWRITES = /^--(fix(-only)?|write|apply|auto-?(fix|correct)(-all)?|in-place)(=(?!false$)|$)/;
/** The flags with which the named tools change files, hide findings behind a file of their own, or never end. */
const NOT_READ_ONLY = /^--(fix(?!-type)|write|apply|unsafe|suppress|prune-suppress|watch)/;

/** The first argument with which a named tool would do more than report. */
export const refusedArgument = ({ refuses }: Tool, args: string[]): string | undefined =>
  args.find((arg) => NOT_READ_ONLY.test(arg) || refuses?.test(arg));

/** The same for the words of a command. */
export function refusedWord(words: string[], toolOf: (word: string) => Tool | undefined): string | undefined {
  const start = words.findIndex(toolOf);
  const tool = toolOf(words[start] ?? '');
  const args = words.slice(start + 1);
  const own = tool && refusedArgument(tool, args);
  return own ?? words.find((word) => REWRITES.test(word));
}
