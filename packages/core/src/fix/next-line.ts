const ALONE = /^\s*(?:(?:\{\s*)?\/\*+|\/\/+|<!--|\{#|#|--|;)\s*/;
const KNOWN =
  /^([\w:-]+-next-line|@ts-(ignore|expect-error)|(prettier|biome|deno-lint|deno-fmt|dprint|svelte)-ignore(?!-)|(istanbul|[cv]8) ignore (next|if|else)|\$Flow(FixMe|Ignore|ExpectedError)|noinspection)\b/;
/** A tool's name and then such a word. A comment for a block or a file has another after that, or is a bare `disable`. */
const LIKELY =
  /^@?[\w-]+[-: ]+(ignore|suppress|nolint|disable(?=[- ]next))\b(?![- ](all|file|start|end|stop))/;

/** Whether a line is a comment that tells a tool something about the line below it: for sure, or by its looks. */
export function forNextLine(line: string): 'known' | 'likely' | undefined {
  const opening = ALONE.exec(line)?.[0];
  const text = opening === undefined || /\*\/\s*[^\s}]/.test(line) ? '' : line.slice(opening.length);
  return KNOWN.test(text) ? 'known' : LIKELY.test(text) ? 'likely' : undefined;
}
