import { nameOf } from '../paths';
import type { SideFinding } from './side-findings';
import { REACH, wordsOf } from './words';

/** What a tool's finding is about, as far as its message and its place tell. */
export interface Subject {
  /** The words of the message, without their order and without numbers. */
  complaint: string;
  /** The names that the message quotes, each as its words: `user.name` is `user name`. */
  names: string[];
  /** The words of a message that quotes nothing. Any of them may be a name. */
  plainWords: string[];
  /** The words of its line before the place that it points at, the words there, and those after it. */
  left: string[];
  span: string[];
  right: string[];
  /** It points at one identifier. */
  isAtName: boolean;
  /** The message is about the whole file, so its place is only where the tool stopped counting. */
  isAboutFile: boolean;
}

const QUOTED = /(?<!\w)(?:'[^']*'|"[^"]*"|`[^`]*`|‘[^’]*’)(?!\w)/g;
/** A printed type changes with declarations far away, and says nothing of which code is meant. */
const PRINTED_TYPES = new RegExp(`\\btypes? ${QUOTED.source}( and ${QUOTED.source})?`, 'gi');
const NAME = /^[\p{L}\p{N}_$.?@#:/-]+$/u;
const ABOUT_FILE = /^(the |this )?file has\b|\bin (the |this )?(file|module) \(\d/i;

/** Later sentences give advice and details, which vary. */
function namesIn(message: string, path: string): string[] {
  const [sentence = ''] = message.replace(PRINTED_TYPES, '').split(/\.\s|\n/);
  return (sentence.match(QUOTED) ?? [])
    .map((quoted) => quoted.slice(1, -1))
    .filter((name) => NAME.test(name) && !name.endsWith(nameOf(path)))
    .filter((name) => !/^(\d+|any|never|null|undefined|unknown|void)$/.test(name))
    .map((name) => wordsOf(name).join(' '))
    .filter(Boolean);
}

function read({ match, at, path }: SideFinding, message: string): Subject {
  const { text = '', column = 1, line } = at ?? {};
  const start = column - 1;
  const { endLine, endColumn = column } = match;
  const end = Math.min(endLine === undefined || endLine === line ? endColumn - 1 : Infinity, start + REACH);
  const words = new Set(wordsOf(message).filter((word) => !/^\d/.test(word)));
  return {
    complaint: [...words].sort().join(' '),
    names: namesIn(message, path),
    plainWords: match.code === undefined || message.search(QUOTED) !== -1 ? [] : [...words],
    left: wordsOf(text.slice(Math.max(0, start - REACH), start)),
    span: wordsOf(text.slice(start, end)),
    right: wordsOf(text.slice(end, end + REACH)),
    isAtName: /^[\p{L}_$][\p{L}\p{N}_$]*$/u.test(text.slice(start, end)),
    isAboutFile: ABOUT_FILE.test(message),
  };
}

const known = new WeakMap<SideFinding, Subject>();

/** Undefined for a finding that no tool worded. */
export function subjectOf(finding: SideFinding): Subject | undefined {
  const { message, code } = finding.match;
  if (message === undefined || (code === undefined && !finding.rule.tool)) return undefined;
  if (!known.has(finding)) known.set(finding, read(finding, message));
  return known.get(finding);
}
