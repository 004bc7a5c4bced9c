import { gzipSync } from 'node:zlib';
import {
  type ChangedFinding,
  type Check,
  type Compare,
  type RuleInfo,
  type Severity,
  inFolder,
} from '@nx-debt/core';
import { reasonOf } from '../content/accepted';
import { listedFindings, ruleLookup, worstFirst } from '../content/findings';
import { isHidden, isOnlyNoted, severityOf } from '../content/hidden';
import { toJson } from '../json';
import { SARIF_GZIPPED_BYTES, SARIF_RESULTS, SARIF_TAGS, SARIF_TEXT_LENGTH } from '../limits';
import { oneLine, shorten, withoutControls } from '../plain-text';
import { codeScanningWarning } from './code-scanning';
import { findingMessage } from './finding-message';

const LEVELS: Record<Severity, string> = {
  info: 'note',
  warning: 'warning',
  error: 'error',
  blocker: 'error',
};

/** In a SARIF message, `[text](target)` is a link and `{0}` a placeholder. */
const message = (text: string): { text: string } => ({
  text: shorten(text, SARIF_TEXT_LENGTH)
    .replace(/(\\*)([[\]])/g, '$1$1\\$2')
    .replace(/[{}]/g, '$&$&'),
});

const uriOf = (path: string): string =>
  path
    .replace(/\p{Surrogate}/gu, '\ufffd')
    .split('/')
    .map(encodeURIComponent)
    .join('/');

/** GitHub requires each of the three texts, and takes no empty one. */
function sarifRule({ id, title, description, howTo, severity, tags, debtScore }: RuleInfo): object {
  const short = title || id;
  return {
    id,
    shortDescription: { text: shorten(oneLine(short), SARIF_TEXT_LENGTH) },
    fullDescription: { text: shorten(withoutControls(description || short), SARIF_TEXT_LENGTH) },
    help: { text: withoutControls(howTo || description || short) },
    defaultConfiguration: { level: LEVELS[severity] },
    properties: { tags: [...new Set(tags)].slice(0, SARIF_TAGS), debtScore },
  };
}

function suppression(finding: ChangedFinding): object {
  const reason = reasonOf(finding);
  if (reason !== undefined)
    return { kind: 'external', justification: shorten(oneLine(reason), SARIF_TEXT_LENGTH) };
  return { kind: isHidden(finding) && finding.cause === 'ignore' ? 'inSource' : 'external' };
}

function sarifResult(finding: ChangedFinding, rule: RuleInfo, workspace: string): object {
  const { path, line = 1, column = 1, endLine = line, endColumn, fingerprint } = finding;
  const physicalLocation = {
    artifactLocation: { uri: uriOf(inFolder(workspace, path)) },
    region: { startLine: line, startColumn: column, endLine, endColumn },
  };
  return {
    ruleId: rule.id,
    level: LEVELS[severityOf(rule, finding)],
    message: message(findingMessage(rule, finding)),
    locations: [{ physicalLocation }],
    partialFingerprints: { primaryLocationLineHash: fingerprint },
    ...(isOnlyNoted(finding) && { suppressions: [suppression(finding)] }),
  };
}

function sarifLog(
  result: Check | Compare,
  findings: ChangedFinding[],
  limit: number,
  version?: string,
): object {
  const ruleOf = ruleLookup(result);
  const left = findings.length - limit;
  const warnings = [
    ...(left > 0
      ? [`${left} of ${findings.length} results are left out to fit GitHub's limits. The worst are kept.`]
      : []),
    ...[codeScanningWarning(result)].filter((text) => text !== undefined),
    ...result.skipped.map(({ path, reason }) => `Skipped ${inFolder(result.workspace, path)}: ${reason}`),
    ...result.warnings,
  ];
  const toolExecutionNotifications = warnings.map((text) => ({
    level: 'warning',
    message: message(oneLine(text)),
  }));
  const run = {
    tool: { driver: { name: 'nx-debt', semanticVersion: version, rules: result.rules.map(sarifRule) } },
    invocations: [{ executionSuccessful: true, toolExecutionNotifications }],
    columnKind: 'utf16CodeUnits',
    results: findings.slice(0, limit).map((it) => sarifResult(it, ruleOf(it.rule), result.workspace)),
  };
  return { $schema: 'https://json.schemastore.org/sarif-2.1.0.json', version: '2.1.0', runs: [run] };
}

const fits = (json: string): boolean =>
  Buffer.byteLength(json) <= SARIF_GZIPPED_BYTES || gzipSync(json).length <= SARIF_GZIPPED_BYTES;

/** SARIF 2.1.0, within what GitHub code scanning accepts. */
export function renderSarif(result: Check | Compare, version?: string): string {
  const findings = worstFirst(result, listedFindings(result));
  for (let limit = Math.min(findings.length, SARIF_RESULTS); ; limit = Math.floor(limit * 0.7)) {
    const json = toJson(sarifLog(result, findings, limit, version));
    if (limit === 0 || fits(json)) return json;
  }
}
