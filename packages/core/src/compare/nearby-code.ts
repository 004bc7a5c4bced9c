import type { Rule } from '../config/rule';
import { lineKey } from '../match/lines';
import { blockOf, ownerOf } from './declarations';
import { isEditedInPlace } from './edited-in-place';
import { hasName, isComment, leadsNextLine, servesFile, shapeOf, withoutDirectives } from './line-kinds';
import { type SideFinding, labelOf } from './side-findings';
import { REACH, weightOf, wordsOf } from './words';

export interface Line {
  key: string;
  shape: string;
  /** Its words that are no keywords. */
  names: string[];
}

/** A finding's line and the changed code around it. Untouched lines are left out, since they did not move with it. */
export interface NearbyCode {
  finding: SideFinding;
  /** The label of its hunk. */
  hunk: number;
  line: Line;
  /** The names in its line. A directive, or a line without any, has those of the line that it belongs to. */
  names: Set<string>;
  /** The function, type or CSS rule around it, if that is part of the change too. */
  owner?: string;
  /** The label of the first line of its block, if that is untouched. */
  block?: number;
  isEditedInPlace: boolean;
  /** The name that the match is the type or value of, as in `name: any`. */
  member?: string;
  /** The name before the match, which tells apart the findings of one line. */
  lastName?: string;
  /** The keyword or mark before the match, such as `as` or `:`; `_` for a name. */
  lastToken: string;
  /** Its line is a whole export or type alias, whose name a file has only once. */
  isDeclaration: boolean;
  isBareComment: boolean;
  isProse: boolean;
  servesFile: boolean;
  /** The nearest line comes first. */
  above: Neighbours;
  below: Neighbours;
}

export interface Neighbours {
  lines: Line[];
  names: Set<string>;
  /** How many lines with words lie between the finding and this end of its hunk, if that is near. */
  toEdge?: number;
}

const NEIGHBOUR_LINES = 3;
/** Blank lines and lone brackets are passed over, up to this distance. */
const MAX_DISTANCE = 12;
const NAMES_EACH_WAY = 8;
const NAME_LENGTH = 20;

const namesIn = (text: string): string[] => wordsOf(text).filter((word) => weightOf(word) > 0);

function toLine(text: string): Line {
  return {
    key: lineKey(text.replace(/^\s*export (default )?/, '')),
    shape: shapeOf(text),
    names: namesIn(withoutDirectives(text)),
  };
}

const ruleWords = new WeakMap<Rule, Set<string>>();

/** The words that a rule looks for are in all of its findings, so they tie no two together. */
function wordsSoughtBy(rule: Rule): Set<string> {
  let words = ruleWords.get(rule);
  if (!words) {
    const { text, regex, pattern } = rule.draft.fields;
    const code = [pattern].flat().filter((it) => typeof it === 'string');
    const source = [text, regex, code].flat().join(' ').replace(/\\\w/g, ' ');
    ruleWords.set(rule, (words = new Set(wordsOf(source))));
  }
  return words;
}

/** The changed lines with words that lie in one direction, as far as the hunk or `MAX_DISTANCE` goes. */
function changedLines(
  { file, side }: SideFinding,
  start: number,
  step: 1 | -1,
): { texts: string[]; isAll: boolean } {
  const texts: string[] = [];
  for (let distance = 1; distance <= MAX_DISTANCE; distance++) {
    const number = start + distance * step;
    const text = file.lines(side)[number - 1]?.slice(0, REACH);
    if (text !== undefined && !/[\p{L}\p{N}]/u.test(text)) continue;
    if (text === undefined || file.label(side, number) > 0) return { texts, isAll: true };
    texts.push(text);
  }
  return { texts, isAll: false };
}

export function nearbyCodeOf(finding: SideFinding): NearbyCode {
  const { line: number = 1, column = 1, text: whole = '' } = finding.at ?? {};
  const start = Math.max(0, column - 1 - REACH);
  const text = whole.slice(start, column - 1 + REACH);
  const plain = withoutDirectives(text);
  const [left, right] = [plain.slice(0, column - 1 - start), plain.slice(column - 1 - start)];
  const [above, below] = [changedLines(finding, number, -1), changedLines(finding, number, 1)];

  const sought = wordsSoughtBy(finding.rule);
  // A match starts with what its rule looks for: a word, or a call such as `it.skip(`.
  const rest = text.slice(left.length);
  const matched = /^[\w$.]+\(/.test(rest)
    ? wordsOf(rest.slice(0, rest.indexOf('(')))
    : wordsOf(rest).slice(0, 1);
  const isOwn = (word: string): boolean => !matched.includes(word) && !sought.has(word);
  const own = [
    ...namesIn(left).filter(isOwn).slice(-NAMES_EACH_WAY),
    ...namesIn(right).filter(isOwn).slice(0, NAMES_EACH_WAY),
  ];
  // A directive's reason is often the same everywhere too.
  const isBareComment = isComment(text) && (own.length === 0 || plain !== text);
  const borrowed = (): string[] =>
    namesIn(withoutDirectives((leadsNextLine(text) ? below : above).texts.find(hasName) ?? '')).filter(isOwn);
  const names = new Set(own.length > 0 && !isBareComment ? own : borrowed());
  const withNames = ({ texts, isAll }: ReturnType<typeof changedLines>): Neighbours => {
    const lines = texts.slice(0, NEIGHBOUR_LINES).map(toLine);
    const others = lines.flatMap((it) => it.names).filter((it) => isOwn(it) && !names.has(it));
    return {
      lines,
      names: new Set([...new Set(others)].slice(0, NAMES_EACH_WAY)),
      toEdge: isAll && texts.length < NEIGHBOUR_LINES ? texts.length : undefined,
    };
  };
  return {
    finding,
    hunk: labelOf(finding),
    line: { key: lineKey(text), shape: shapeOf(text), names: own },
    names,
    owner: ownerOf(finding),
    block: blockOf(finding),
    isEditedInPlace: isEditedInPlace(finding),
    member: /([\w$]+)\??:$/.exec(left.trimEnd().slice(-2 * NAME_LENGTH))?.[1]?.toLowerCase(),
    lastName: namesIn(left).filter(isOwn).at(-1),
    lastToken: shapeOf(/([\w$]+|\S)$/.exec(left.trimEnd().slice(-NAME_LENGTH))?.[0] ?? ''),
    isDeclaration: /^(export (?!default)|type )/.test(text) && !leadsNextLine(text),
    isBareComment,
    isProse: !isBareComment && (isComment(text) || !/[(){}[\]=:<]/.test(text)),
    servesFile: servesFile(text),
    above: withNames(above),
    below: withNames(below),
  };
}
