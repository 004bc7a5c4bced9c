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

const used = { before: new WeakMap<FileLines, Set<string>>(), after: new WeakMap<FileLines, Set<string>>() };

/** Whether a changed line of a file uses a name, other than by declaring it. */
export function isUsedInChange(file: FileLines, side: SideName, name: string): boolean {
  let names = used[side].get(file);
  if (!names) {
    const changed = file.lines(side).filter((_, index) => file.label(side, index + 1) < 0);
    const usedBy = (line: string): string[] => {
      const declared = declaredBy(line);
      return wordsOf(line).filter((word) => word !== declared);
    };
    used[side].set(file, (names = new Set(changed.flatMap(usedBy))));
  }
  return names.has(name);
}
