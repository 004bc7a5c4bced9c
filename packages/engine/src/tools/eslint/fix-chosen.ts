// ESLint's API takes a predicate that says which findings to fix, but tells it neither the file nor the text of the
// pass, and does not read the user's flags. So ESLint's own command runs, with no `--fix`, and its linter is given the
// predicate for each file. An ESLint that did not call `verifyAndFix` would fix nothing.
import { createRequire } from 'node:module';
import { resolve } from 'node:path';
import {
  type ESLintMessage,
  Matches,
  type Reported,
  codeTest,
  eslintFindings,
  groupBy,
  lineFollower,
  withLf,
} from '@nx-debt/core';
import type { Installed } from '../programs/installed';
import type { FileToFix } from './protocol';

type Known = FileToFix['known'][number];

/** What is used of ESLint 7 to 10. */
interface Linter {
  verify(this: Linter, text: string, ...rest: unknown[]): ESLintMessage[];
  verifyAndFix(
    this: Linter,
    text: string,
    config: unknown,
    options?: { filename?: string; fix?: unknown },
  ): unknown;
}

/** What may tell that two findings of one code are the same, the surest first. */
const LIKENESSES: (keyof Omit<Known, 'isAsked'>)[][] = [
  ['line', 'column', 'message'],
  ['line', 'message'],
  ['line'],
  ['message'],
  [],
];

/** For each known finding that is still there after some fixes, which of the new text's findings it is. */
export function trace(
  { text, known }: FileToFix,
  fixedText: string,
  findings: Reported[],
): Map<Known, Reported> {
  const follow = lineFollower(text, fixedText);
  const traced = new Map<Known, Reported>();
  const open = new Set(findings);
  for (const fields of LIKENESSES) {
    const keyOf = (it: Known | Reported): string => [it.code, ...fields.map((field) => it[field])].join();
    const byKey = groupBy([...open].reverse(), keyOf);
    for (const first of known) {
      const finding = !traced.has(first) && byKey.get(keyOf(follow(first)))?.pop();
      if (finding && open.delete(finding)) traced.set(first, finding);
    }
  }
  return traced;
}

/** Those of one pass's messages that are to be fixed. One that an earlier fix has brought about is, if a rule has it. */
function chosenIn(
  path: string,
  file: FileToFix,
  text: string,
  messages: ESLintMessage[],
): Set<ESLintMessage> {
  const findings = eslintFindings(path, messages);
  const spared = new Set(
    [...trace(file, text, findings)].flatMap(([{ isAsked }, it]) => (isAsked ? [] : it)),
  );
  const { ignores } = new Matches(path, withLf(text));
  const tests = file.rules.map(({ id, codes, levels, isBlocker }) => {
    const codeTests = codes.map(codeTest);
    return ({ code, level, line = 0 }: Reported): boolean =>
      codeTests.every((test) => test(code)) &&
      levels.every((it) => it === level) &&
      (isBlocker || !ignores.at(id, line));
  });
  const isChosen = (finding: Reported): boolean =>
    !spared.has(finding) && tests.some((test) => test(finding));
  return new Set(messages.filter((_, index) => isChosen(findings[index] as Reported)));
}

/** Has the ESLint that this process is about to start fix the chosen findings, in memory. */
export function fixChosen({ bin, folder }: Installed, fixes: Record<string, FileToFix>): void {
  // Or typescript-eslint takes a file for unchanged between the passes, as it does in any run without `--fix`.
  process.env.TSESTREE_SINGLE_RUN = 'false';
  // ESLint may spell an accent as the disk does.
  const files = new Map(Object.entries(fixes).map(([path, file]) => [resolve(path).normalize(), file]));
  const { prototype } = (createRequire(bin)(folder) as { Linter: { prototype: Linter } }).Linter;
  const { verifyAndFix } = prototype;
  prototype.verifyAndFix = function (read, config, options) {
    const path = options?.filename?.normalize() ?? '';
    const file = files.get(path);
    if (!file) return verifyAndFix.call(this, read, config, options);
    let chosen = new Set<ESLintMessage>();
    this.verify = (text, ...rest) => {
      const messages = prototype.verify.call(this, text, ...rest);
      chosen = chosenIn(path, file, text, messages);
      return messages;
    };
    try {
      return verifyAndFix.call(this, file.text, config, {
        ...options,
        fix: (it: ESLintMessage) => chosen.has(it),
      });
    } finally {
      Reflect.deleteProperty(this, 'verify');
    }
  };
}
