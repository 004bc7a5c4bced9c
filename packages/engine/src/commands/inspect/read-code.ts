import { type Check, type PageDetails, addTo, countLines, decode, indexLines } from '@nx-debt/core';
import { readEntries } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import type { Workspace } from '../../workspace/workspace';

/** These two keep the code in a page near 1.5 MB, however much debt there is. */
const MOST_LINES = 15_000;
const LINE_LENGTH = 140;

/** A long line is shown from just before the finding. */
function excerpt(line: string, column = 1): string {
  const start =
    line.trim().length > LINE_LENGTH && column > LINE_LENGTH * 0.75 ? column - LINE_LENGTH / 4 : 0;
  const rest = line.slice(start).trim();
  return `${start > 0 ? '…' : ''}${rest.length > LINE_LENGTH ? `${rest.slice(0, LINE_LENGTH)}…` : rest}`;
}

async function eachText(
  workspace: Workspace,
  entries: Entry[],
  use: (entry: Entry, text: string) => void,
): Promise<void> {
  const maxBytes = workspace.ruleset.root.limits.maxFileBytes;
  const readings = entries.map((entry) => ({ entry, maxBytes }));
  for await (const group of readEntries(workspace, readings, { reusesMemory: true }))
    for (const [{ entry }, content] of group) use(entry, (Buffer.isBuffer(content) && decode(content)) || '');
}

/** The lines that hold the findings of the worst files. */
export async function readSources(
  workspace: Workspace,
  { files }: Check,
  entries: ReadonlyMap<string, Entry>,
): Promise<PageDetails['sources']> {
  const wanted = new Map<Entry, Check['files'][number]['findings']>();
  let room = MOST_LINES;
  for (const { path, findings } of files) {
    const [entry, placed] = [entries.get(path), findings.filter(({ line }) => line).slice(0, room)];
    if (entry && placed.length > 0) wanted.set(entry, placed);
    room -= placed.length;
  }
  const sources = new Map<string, Map<number, string>>();
  await eachText(workspace, [...wanted.keys()], (entry, text) => {
    const lines = indexLines(text);
    // Reversed, so that the first finding of a line decides which part of it is shown.
    const findings = wanted.get(entry)?.toReversed() ?? [];
    sources.set(
      entry.path,
      new Map(findings.map(({ line = 0, column }) => [line, excerpt(lines.text(line), column)])),
    );
  });
  return sources;
}

/** The lines of the files, summed by project. */
export async function sumLines(
  workspace: Workspace,
  entries: Entry[],
  projectOf: (path: string) => string,
): Promise<Map<string, number>> {
  const { cache } = workspace;
  const sums = new Map<string, number>();
  const unknown: Entry[] = [];
  for (const entry of entries) {
    const known = entry.blob && cache.get(`lines ${entry.blob}`);
    if (known) addTo(sums, projectOf(entry.path), Number(known));
    else unknown.push(entry);
  }
  await eachText(workspace, unknown, ({ path, blob }, text) => {
    const count = countLines(text);
    addTo(sums, projectOf(path), count);
    if (blob) cache.set(`lines ${blob}`, String(count));
  });
  return sums;
}
