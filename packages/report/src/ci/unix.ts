import { type Check, type Compare, byPosition, byText } from '@nx-debt/core';
import { openFindings, ruleLookup } from '../content/findings';
import { hiddenIn, needsAction } from '../content/hidden';
import { fromFolder } from '../from-folder';
import { oneLine, withoutCommands } from '../plain-text';
import type { RenderOptions } from '../render-options';
import { findingLine } from './finding-message';

/** `path:line:column: message [RULE]` for each finding and nothing else, so that a program can read every line. */
export function renderUnix(result: Check | Compare, options: RenderOptions): string {
  const ruleOf = ruleLookup(result);
  return [...openFindings(result), ...hiddenIn(result).filter(needsAction)]
    .sort((a, b) => byText(a.path, b.path) || byPosition(a, b))
    .map((finding) => {
      const { path, line = 1, column = 1, rule } = finding;
      const text = `${fromFolder(path, options)}:${line}:${column}: ${findingLine(ruleOf(rule), finding)} [${rule}]`;
      return `${withoutCommands(oneLine(text))}\n`;
    })
    .join('');
}
