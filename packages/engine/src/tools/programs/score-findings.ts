import {
  DebtError,
  type Match,
  type Measured,
  type Report,
  type Reported,
  type Rule,
  amountIn,
  appliesAt,
  byText,
  codeTest,
  decode,
  groupBy,
  hashText,
  isBlockerAt,
  plural,
  toList,
  toMatches,
} from '@nx-debt/core';
import type { Tree } from '../../checkout/tree';
import { readEntries } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import type { Findings, JobContext, ToolGroup } from '../job';
import { coverageOf } from './coverage';
import { rulesAt } from './tool-groups';

/** A tool's order may change from run to run, and a fingerprint must not. */
const inOrder = (a: Reported, b: Reported): number =>
  (a.line ?? 0) - (b.line ?? 0) ||
  (a.column ?? 0) - (b.column ?? 0) ||
  byText(a.code ?? '', b.code ?? '') ||
  byText(a.message ?? '', b.message ?? '');

/** The codes with which TypeScript, ESLint's plugins, Biome, Knip and mypy say that an import or its name leads nowhere. */
const UNRESOLVED =
  /^(TS(1192|230[5-7]|2459|2460|2613|2614|2724|2792|7016)|import(-x)?\/(no-unresolved|named|default)|.*\/noUnresolvedImports|unresolved|import-not-found)$/;

type ByRule = Map<string, Measured[]>;

function hasLevel({ id, draft }: Rule, { level, message, path }: Reported, tool: string): boolean {
  const wanted = draft.fields.level;
  if (wanted !== undefined && level === undefined)
    throw new DebtError(
      `${id} has a "level", but ${tool} does not say whether this is an error or a warning: ${path}: ${message?.split('\n')[0]}\nRemove "level", and choose findings by "codes".`,
    );
  return level === (wanted ?? level);
}

/** Gives each finding the number that the rule's `amount` reads from its message. Notes a message that has none. */
function measure(rule: Rule, findings: Reported[], unmeasured: Map<string, string>): Measured[] {
  const { amount } = rule.draft.fields;
  if (amount === undefined) return findings;
  return findings.flatMap((finding) => {
    const count = amountIn(finding.message, amount);
    if (count === undefined) unmeasured.set(rule.id, finding.message?.split('\n')[0]?.slice(0, 200) ?? '');
    return count === 0 ? [] : { ...finding, count };
  });
}

/** Findings get their fingerprints from the revision's own text, also where the tool saw today's. */
async function placeFindings(
  context: JobContext,
  tree: Tree,
  byPath: Map<string, ByRule>,
  columns: Report['columns'],
): Promise<Findings['matches']> {
  const entries = [...byPath.keys()].map((path) => tree.source.entries.get(path) as Entry);
  const ids = await tree.idsOf(entries);
  const matches = new Map<string, Match[]>();
  const unread = entries.flatMap((entry) => {
    const byRule = byPath.get(entry.path) as ByRule;
    const blockers = [...byRule.keys()].filter((id) => isBlockerAt(context.ruleset, id, entry.path));
    const key = `matches ${ids.get(entry.path)} ${hashText(JSON.stringify([columns, blockers, ...byRule]))}`;
    const json = context.cache.get(key);
    if (json) matches.set(entry.path, JSON.parse(json) as Match[]);
    return json ? [] : { entry, maxBytes: Infinity, byRule, blockers, key };
  });
  for await (const files of readEntries(context, unread)) {
    for (const [{ entry, byRule, blockers }, bytes] of files) {
      const content = (Buffer.isBuffer(bytes) && decode(bytes)) || '';
      matches.set(entry.path, toMatches({ path: entry.path, content, columns }, byRule, blockers));
    }
  }
  for (const { entry, key } of unread)
    if (tree.isAsListed(entry)) context.cache.set(key, JSON.stringify(matches.get(entry.path)));
  return entries.map(({ path }) => [path, matches.get(path) ?? []]);
}

/** Gives each finding to the rules that cover its file and its code. The report's paths are from the root. */
export async function scoreFindings(
  context: JobContext,
  group: ToolGroup,
  tree: Tree,
  { name, ...report }: Report & { name: string },
  unparsedFiles?: string[],
): Promise<Findings> {
  const { ruleset } = context;
  const tests = new Map([...group.rules].map((rule) => [rule, codeTest(toList(rule.draft.fields.codes))]));
  const reported = groupBy(
    report.findings.filter(({ path }) => tree.source.entries.has(path)),
    ({ path }) => path,
  );
  const byPath = new Map<string, ByRule>();
  const unparsed: string[] = [];
  const uncovered: string[] = [];
  const unmeasured = new Map<string, string>();
  for (const path of [...reported.keys()].sort(byText)) {
    const findings = (reported.get(path) as Reported[]).sort(inOrder);
    const own = rulesAt(context, group, path);
    const rules = own.filter(({ id }) => appliesAt(ruleset, id, path));
    const wanted = (rule: Rule): Reported[] =>
      findings.filter((it) => tests.get(rule)?.(it.code) && hasLevel(rule, it, name));
    const isMeant = (rule: Rule): boolean =>
      rule.includes(path) && !rule.excludes(path) && wanted(rule).length > 0;
    if (!ruleset.covers(path) && !ruleset.scopeOf(path).excludes(path) && own.some(isMeant))
      uncovered.push(path);
    if (rules.length > 0 && findings.some(({ isFatal }) => isFatal)) unparsed.push(path);
    const lists = rules
      .map((rule): [string, Measured[]] => [rule.id, measure(rule, wanted(rule), unmeasured)])
      .filter(([, list]) => list.length > 0);
    if (lists.length > 0) byPath.set(path, new Map(lists));
  }

  const warnings = [
    ...[...unmeasured].map(
      ([id, message]) =>
        `${id}: "amount" finds no number in messages such as "${message}", so each counts 1. Change it, or narrow "codes".`,
    ),
    unparsed[0] &&
      `${name} could not judge ${plural(unparsed.length, 'file')}, such as ${unparsed[0]}, so findings there may be missing.`,
    // A score of 0 would look like good news.
    byPath.size === 0 &&
      uncovered[0] &&
      `${name} has findings only in files that the config's "include" leaves out, such as ${uncovered[0]}.`,
  ];
  return {
    matches: await placeFindings(context, tree, byPath, report.columns),
    unresolved: report.findings.flatMap(({ code = '', message }) =>
      UNRESOLVED.test(code) ? `${code} ${message}` : [],
    ),
    coverage: coverageOf(context, group, report, unparsedFiles),
    warnings: warnings.filter((it) => typeof it === 'string'),
  };
}
