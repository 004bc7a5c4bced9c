/** A comment with which a tool is told to look away. The first group of its pattern lists codes; without any, it is for all. */
export interface DisableComment {
  pattern: RegExp;
  /** Its own line; the next; the lines up to an `end`; or the whole file. */
  scope: 'line' | 'next' | 'block' | 'end' | 'file';
  /** The codes that it is for, where the comment does not list them. */
  codes?: string[];
  /** How a reason follows it on its line, if not after `--`. */
  reason?: RegExp;
}

/** For a comment that states a fact, such as that a name is a global, and so is its own reason. */
export const OWN_REASON: RegExp = /^/;

/** Up to the end of the comment, or to its reason. */
const LIST = String.raw`(?![\w-])[ \t]*((?:(?!\*\/|--[->\s])[^\n])*)`;
/** In a block comment, a list may go on over several lines. */
const BLOCK_LIST = String.raw`(?![\w-])\s*((?:(?!\*\/|--[->\s])[^])*)`;

/** `NAME-disable`, `-disable-line`, `-disable-next-line` and `-enable`, as many linters spell them. */
export function disableComments(name: string): DisableComment[] {
  const kinds = {
    'disable-line': 'line',
    'disable-next-line': 'next',
    disable: 'block',
    enable: 'end',
  } as const;
  return Object.entries(kinds).flatMap(([word, scope]) => [
    { pattern: new RegExp(String.raw`(?:\/\*+|<!--)\s*${name}-${word}${BLOCK_LIST}`, 'g'), scope },
    { pattern: new RegExp(String.raw`(?:\/\/|#)[ \t]*${name}-${word}${LIST}`, 'g'), scope },
  ]);
}

/** What is known of the tools that run as commands. One that is missing lets a silenced finding count as fixed. */
export const OTHER_COMMENTS: DisableComment[] = [
  { pattern: /#[ \t]*(?:flake8|ruff):[ \t]*noqa(?::([\w, ]+))?/gi, scope: 'file' },
  {
    pattern:
      /#[ \t]*(?:mypy|pyright):[ \t]*(?!ignore\b(?!-))\w|^#[ \t]*type:[ \t]*ignore|#[ \t]*pylint:[ \t]*skip-file/gm,
    scope: 'file',
  },
  { pattern: /#[ \t]*noqa(?::([\w, ]+))?/gi, scope: 'line' },
  { pattern: /#[ \t]*(?:type|pyright|ty):[ \t]*ignore(?:\[(.*?)\])?/g, scope: 'line' },
  // These name their codes in more than one way, so each is taken to be for all.
  { pattern: /\b(?:nolint|nosec|nosemgrep|NOSONAR)\b|\b(?:pylint|rubocop):[ \t]*disable/gi, scope: 'line' },
  {
    pattern: /\b(?:nolint|nosemgrep|shellcheck disable|hadolint ignore)|\w-ignore\b|\w:ignore\b/gi,
    scope: 'next',
  },
  {
    pattern:
      /^[ \t]*#[ \t]*(?:pylint|rubocop):[ \t]*disable|@SuppressWarnings|#!?\[(?:allow|expect)\(|@vue-skip/gm,
    scope: 'block',
  },
];
