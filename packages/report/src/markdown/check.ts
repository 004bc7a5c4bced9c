import { type Check, isSize } from '@nx-debt/core';
import {
  checkBasis,
  firstLine,
  matchedRules,
  migrationState,
  notCounted,
  rankedOwners,
  rankedProjects,
  rulesInFile,
} from '../content/check';
import { blockersIn } from '../content/findings';
import { askedRules } from '../content/gate';
import { findingCount, share, times } from '../content/numbers';
import { heading, place, skippedFiles, table, titled, warnings } from './blocks';
import { explainedRule } from './compare';
import { code, text } from './escape';
import { gateFailures } from './gate';

export function checkBlocks(result: Check, limit: number, explains?: string[]): string[] {
  const { score: total, gate, adoption, files, filesWithFindings } = result;
  const ranking = (entries: Check['owners'], title: string): string[] =>
    table(
      { items: entries, noun: title.toLowerCase(), limit },
      [title, 'Score:', 'Share:'],
      ({ name, score }) => [code(name), score, text(share(score, total))],
    );
  const rules = table(
    { items: matchedRules(result), noun: 'rule', limit },
    ['Rule', 'Findings:', 'Score:', 'Share:'],
    (rule) => [
      `${text(rule.title)} ${code(rule.id)}`,
      isSize(rule) ? findingCount([rule]) : rule.count,
      rule.score,
      text(share(rule.score, total)),
    ],
  );
  const codes = table(
    {
      items: matchedRules(result).flatMap(({ id, codes = [] }) => codes.map((it) => ({ id, ...it }))),
      noun: 'code',
      limit,
    },
    ['Rule', 'Code', 'Findings:', 'Score:'],
    (it) => [code(it.id), code(it.code), it.count, it.score],
  );
  const migrations = table(
    { items: adoption, noun: 'migration', limit },
    ['Migration', 'Progress'],
    (metric) => [text(metric.label), migrationState(metric)],
  );
  // Files outnumber everything else, and the tail of that list matters least.
  const fileRows = { items: files, noun: 'file', limit: Math.ceil(limit / 10), total: filesWithFindings };
  const worstFiles = table(fileRows, ['File', 'Score:', 'Findings'], ({ path, score, findings }) => {
    const inFile = rulesInFile(findings);
    return [
      place(result, path, firstLine(inFile)),
      score,
      inFile.map((it) => code(it.id) + times(it)).join(', '),
    ];
  });
  const blockers = blockersIn(result).slice(0, limit);

  return [
    heading(result, gate.passed ? `Debt score ${total}` : `❌ Debt score ${total}: gate failed`),
    [`${checkBasis(result)}.`, ...notCounted(result)].join(' '),
    ...gateFailures(result, limit, blockers),
    ...titled(
      'Blockers',
      blockers.flatMap((it) => explainedRule(result, it, limit)),
    ),
    ...askedRules(result, explains)
      .slice(0, limit)
      .map(({ id, howTo }) => `**How to fix** ${code(id)}: ${text(howTo)}`),
    ...titled('Projects', ranking(rankedProjects(result), 'Project')),
    ...titled('Rules', rules),
    ...titled('Tool findings by code', codes),
    ...titled('Owners', ranking(rankedOwners(result), 'Owner')),
    ...titled('Migrations', migrations),
    ...titled('Worst files', worstFiles),
    ...skippedFiles(result, limit),
    ...warnings(result, limit),
  ];
}
