import {
  type Report,
  type Reported,
  type Rule,
  appliesAt,
  byText,
  codeTest,
  decode,
  plural,
  toList,
  toMatches,
} from '@nx-debt/core';
import { readEntries } from '../../source/read-entries';
import type { Entry, Source } from '../../source/source';
import type { Findings, Today } from '../rule-source';
import type { ToolGroup } from './tool-groups';

export interface Located extends Pick<Report, 'columns'> {
  /** The tool, for messages. */
  name: string;
  source: Source;
  byPath: Map<string, Reported[]>;
  /** The files that the tool looked at, if it says. */
  files?: string[];
}

/** A tool's order may change from run to run, and a fingerprint must not. */
const inOrder = (a: Reported, b: Reported): number =>
  (a.line ?? 0) - (b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0) ||
  byText(a.code ?? '', b.code ?? '') ||
  byText(a.message ?? '', b.message ?? '');

/** Gives each finding to the rules that cover its file and its code. */
export async function scoreFindings(today: Today, group: ToolGroup, located: Located): Promise<Findings> {
  const { ruleset } = today;
  const { name, source, byPath, columns } = located;
  const tests = new Map([...group.rules].map((rule) => [rule, codeTest(toList(rule.draft.fields.codes))]));
  const readings: { entry: Entry; maxBytes: number; byRule: Map<string, Reported[]> }[] = [];
  const [unparsed, uncovered] = [new Array<string>(), new Array<string>()];
  for (const path of [...byPath.keys()].sort(byText)) {
    const findings = (byPath.get(path) as Reported[]).sort(inOrder);
    const scope = ruleset.scopeOf(path);
    const own = [...group.rules].filter((rule) => scope.rules.get(rule.id) === rule);
    const rules = own.filter(({ id }) => appliesAt(ruleset, id, path));
    const wanted = (rule: Rule): Reported[] => findings.filter(({ code }) => tests.get(rule)?.(code));
    const isMeant = (rule: Rule): boolean =>
      rule.includes(path) && !rule.excludes(path) && wanted(rule).length > 0;
    if (!ruleset.covers(path) && !scope.excludes(path) && own.some(isMeant)) uncovered.push(path);
    if (rules.length > 0 && findings.some(({ isFatal }) => isFatal)) unparsed.push(path);
    const byRule = new Map(
      rules
        .map((rule): [string, Reported[]] => [rule.id, wanted(rule)])
        .filter(([, list]) => list.length > 0),
    );
    if (byRule.size > 0)
      readings.push({ entry: source.entries.get(path) as Entry, maxBytes: Infinity, byRule });
  }

  const matches: Findings['matches'] = [];
  for await (const files of readEntries(today, readings)) {
    for (const [
      {
        entry: { path },
        byRule,
      },
      bytes,
    ] of files) {
      const content = (Buffer.isBuffer(bytes) && decode(bytes)) || '';
      matches.push([path, toMatches({ path, content, columns }, byRule)]);
    }
  }
  const warnings = [
    unparsed[0] &&
      `${name} could not parse ${plural(unparsed.length, 'file')}, such as ${unparsed[0]}, so findings there may be missing.`,
    // A score of 0 would look like good news.
    matches.length === 0 &&
      uncovered[0] &&
      `${name} has findings only in files that the config's "include" leaves out, such as ${uncovered[0]}.`,
  ];
  const looked = located.files && { rules: [...group.rules].map(({ id }) => id), paths: located.files };
  return { matches, looked, warnings: warnings.filter((it) => typeof it === 'string') };
}
