import { toList } from '../collections';
import type { FileLines, SideName } from './changed-file';
import type { SideFinding } from './side-findings';
import { REACH, weightOf, wordsOf } from './words';

/** A function, type or class; a method; a CSS rule. */
const DECLARATION =
  /\b(?:function\*?|def|class|interface|type|enum)\s+([\w$]+)|^\s*(?:\w+\s+)*([\w$]+)(?:<.*>)?\(.*\)(?::.*)?\s*\{\s*$|^\s*[.#&]\W*(\w[\w-]*).*\{\s*$/;
const VARIABLE = /\b(?:const|let|var)\s+([\w$]+)/;
/** How far above a finding the start of its function is looked for. */
const MAX_LINES_UP = 60;

/** The name that a line declares, in lower case. Variables with everyday names are too many to count. */
function declaredBy(line: string): string | undefined {
  const text = line.slice(0, REACH);
  const name = DECLARATION.exec(text)?.slice(1).find(Boolean)?.toLowerCase();
  if (name !== undefined && weightOf(name) > 0) return name;
  const variable = VARIABLE.exec(text)?.[1]?.toLowerCase();
  return variable !== undefined && weightOf(variable) === 1 ? variable : undefined;
}

const indentOf = (line: string): number => line.slice(0, REACH).search(/\S/);

/** The name of the outermost declaration that holds a finding and came or went with it. */
export function ownerOf({ file, side, at }: SideFinding): string | undefined {
  if (!at) return undefined;
  let [owner, indent] = [declaredBy(at.text), indentOf(at.text)];
  for (let number = at.line - 1; indent > 0 && number >= Math.max(1, at.line - MAX_LINES_UP); number--) {
    const text = file.lines(side)[number - 1] as string;
    if (indentOf(text) === -1 || indentOf(text) >= indent) continue;
    if (file.label(side, number) > 0) break;
    [owner, indent] = [declaredBy(text) ?? owner, indentOf(text)];
  }
  return owner;
}

/** The label of the first line of the block around a finding, if that line is untouched. */
export function blockOf({ file, side, at }: SideFinding): number | undefined {
  const indent = indentOf(at?.text ?? '');
  if (!at || indent <= 0) return undefined;
  for (let number = at.line - 1; number >= Math.max(1, at.line - MAX_LINES_UP); number--) {
    const other = indentOf(file.lines(side)[number - 1] as string);
    if (other !== -1 && other < indent)
      return file.label(side, number) > 0 ? file.label(side, number) : undefined;
  }
  return undefined;
}

/** The last line of the block that starts on a line, going by indentation. */
export function endOfBlock(lines: string[], first: number): number {
  const indent = indentOf(lines[first - 1] ?? '');
  const holds = (text: string): boolean =>
    indentOf(text) === -1 || indentOf(text) > indent || /^\s*[)}>].*[{(]\s*$/.test(text.slice(0, REACH));
  let last = first;
  while (last < lines.length && holds(lines[last] as string)) last++;
  return last;
}

/**
 * The blocks around a finding, up to a class. Each is given by the label of its first line, and the outermost also by the
 * name that it declares.
 */
export function blocksAround({ file, side, at }: SideFinding): (number | string)[] {
  const lines = file.lines(side);
  const heads = [at?.line ?? 1];
  let head = at?.text ?? '';
  for (let number = (at?.line ?? 1) - 1; indentOf(head) > 0 && number >= 1; number--) {
    const text = lines[number - 1] as string;
    // A line such as `}: Props) {` ends a head that started further up.
    if (indentOf(text) === -1 || indentOf(text) >= indentOf(head) || /^\s*[)}>]/.test(text)) continue;
    if (/\bclass\s/.test(text.slice(0, REACH))) break;
    heads.push(number);
    head = text;
  }
  return [...heads.map((number) => file.label(side, number)), ...toList(declaredBy(head))];
}

interface ChangedNames {
  declared: Set<string>;
  used: Set<string>;
}

const known = {
  before: new WeakMap<FileLines, ChangedNames>(),
  after: new WeakMap<FileLines, ChangedNames>(),
};

/** The names that the changed lines of a file declare, and those that they use in any other way. */
function changedNames(file: FileLines, side: SideName): ChangedNames {
  let names = known[side].get(file);
  if (names) return names;
  known[side].set(file, (names = { declared: new Set(), used: new Set() }));
  for (const [index, line] of file.lines(side).entries()) {
    if (file.label(side, index + 1) > 0) continue;
    const declared = declaredBy(line);
    if (declared !== undefined) names.declared.add(declared);
    for (const word of wordsOf(line)) if (word !== declared) names.used.add(word);
  }
  return names;
}

/**
 * Whether `owner`, the declaration around one finding, stands for the code of the other: only its side has it,
 * and only on that side do the changed lines of the other's file use it.
 */
export function standsInFor(
  owner: string | undefined,
  { file, side }: SideFinding,
  other: SideFinding,
): boolean {
  return (
    owner !== undefined &&
    changedNames(other.file, side).used.has(owner) &&
    !changedNames(other.file, other.side).used.has(owner) &&
    !changedNames(file, other.side).declared.has(owner)
  );
}
