import { findJson } from './find-json';
import type { Report, Reported } from './tool';

// The parts of SARIF 2.1.0 that say where a result is and whether it counts.
interface Artifact {
  uri?: string;
  uriBaseId?: string;
  index?: number;
}
interface Region {
  startLine?: number;
  startColumn?: number;
  endLine?: number;
  endColumn?: number;
}
interface Result {
  ruleId?: string;
  ruleIndex?: number;
  rule?: { id?: string; index?: number };
  kind?: string;
  level?: string;
  baselineState?: string;
  message?: { text?: string; id?: string; arguments?: string[] };
  suppressions?: { kind?: string; status?: string }[];
  locations?: {
    physicalLocation?: {
      artifactLocation?: Artifact;
      region?: Region;
    };
  }[];
}
interface Notification {
  level?: string;
  message?: { text?: string };
}
interface Invocation {
  executionSuccessful?: boolean;
  toolExecutionNotifications?: Notification[];
  toolConfigurationNotifications?: Notification[];
}
interface Rule {
  id?: string;
  messageStrings?: Record<string, { text?: string }>;
  defaultConfiguration?: { level?: string };
}
interface Run {
  tool?: { driver?: { rules?: Rule[] } };
  invocations?: Invocation[];
  originalUriBaseIds?: Record<string, Artifact>;
  artifacts?: { location?: Artifact }[];
  columnKind?: string;
  results?: Result[] | null;
}

const MAX_BASES = 10;
const isAbsolute = (uri: string): boolean => /^([a-z][\w+.-]*:|[\\/])/i.test(uri);

function uriOf(run: Run, artifact: Artifact = {}): string {
  let { uri = '', uriBaseId } =
    (artifact.uri === undefined && run.artifacts?.[artifact.index ?? -1]?.location) || artifact;
  for (let depth = 0; uriBaseId !== undefined && !isAbsolute(uri) && depth < MAX_BASES; depth++) {
    const base: Artifact = run.originalUriBaseIds?.[uriBaseId] ?? {};
    [uri, uriBaseId] = [(base.uri?.replace(/\/?$/, '/') ?? '') + uri, base.uriBaseId];
  }
  return uri.replace(/^file:(\/\/(localhost)?(?=\/))?(\/(?=[a-z](:|%3a)))?/i, '');
}

function decoded(uri: string): string {
  try {
    return decodeURIComponent(uri);
  } catch {
    return uri;
  }
}

/** A comment in the code hides a result, as it does in the tool's own report. A suppression file does not. */
const counts = ({ kind = 'fail', baselineState, suppressions }: Result): boolean =>
  kind !== 'pass' &&
  kind !== 'notApplicable' &&
  baselineState !== 'absent' &&
  !suppressions?.some((it) => it.kind === 'inSource' && it.status !== 'rejected');

function toFinding(run: Run, result: Result): Reported {
  const { artifactLocation, region = {} } = result.locations?.[0]?.physicalLocation ?? {};
  const { rules = [] } = run.tool?.driver ?? {};
  const rule =
    rules[result.ruleIndex ?? result.rule?.index ?? -1] ?? rules.find((it) => it.id === result.ruleId);
  const { text, id = '', arguments: values } = result.message ?? {};
  const message = text ?? rule?.messageStrings?.[id]?.text;
  const uri = uriOf(run, artifactLocation);
  return {
    // The format asks for percent-encoding, and some tools write the path as it is.
    path: decoded(uri),
    otherPath: uri,
    line: region.startLine,
    column: region.startColumn,
    endLine: region.endLine,
    endColumn: region.endColumn,
    code: result.ruleId ?? result.rule?.id ?? rule?.id,
    level: result.level ?? rule?.defaultConfiguration?.level ?? 'warning',
    message: values
      ? message?.replace(/\{(\d+)\}/g, (all, index: string) => values[Number(index)] ?? all)
      : message,
  };
}

/** By the standard, a notification of level `error` means that the run failed. So does a lack of `results`. */
function assertFinished({ results, invocations = [] }: Run): void {
  const error = invocations
    .flatMap((it) => [...(it.toolExecutionNotifications ?? []), ...(it.toolConfigurationNotifications ?? [])])
    .find(({ level }) => level === 'error');
  if (error || !Array.isArray(results) || invocations.some((it) => it.executionSuccessful === false)) {
    const cause = error?.message?.text?.split('\n')[0];
    throw new Error(`its SARIF report says that it did not finish${cause ? `: ${cause}` : ''}`);
  }
}

export function readSarif(text: string): Report {
  const { runs } = findJson<{ runs: Run[] }>(text, 'SARIF report', (value) =>
    Array.isArray((value as { runs?: unknown }).runs),
  );
  // Each may spell its paths from another folder. In a JSON string, these quotes would be escaped.
  const logs = text.match(/"runs"\s*:\s*\[/g)?.length ?? 1;
  if (logs > 1)
    throw new Error(`it printed ${logs} SARIF reports. Run the tool once, or use a rule for each run`);
  runs.forEach(assertFinished);
  return {
    findings: runs.flatMap((run) =>
      (run.results ?? []).filter(counts).map((result) => toFinding(run, result)),
    ),
    columns: runs[0]?.columnKind === 'unicodeCodePoints' ? 'codePoints' : undefined,
  };
}
