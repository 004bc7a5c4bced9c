import { type FixedFile, type PathTest, type Rule, type Skipped, toList } from '@nx-debt/core';
import type { FixTask } from '../../scan/tasks';
import { readEntries } from '../../git/read-entries';
import type { Entry } from '../../git/source';
import type { Workspace } from '../../workspace/workspace';

/** What is to become of one file. */
export interface FixPlan extends FixedFile {
  path: string;
  /** The content that `bytes` is to replace. */
  before: Buffer;
}

type FileRequest = FixTask['files'][number] & { path: string };

/** Which findings a run is about. */
export interface FindingsToFix {
  filter: PathTest;
  /** By path, the fingerprints of the only findings to fix. */
  only?: Map<string, string[]>;
}

const BATCH_FILES = 32;
/** A thread has one batch to work on and the next one waiting. */
const BATCHES_PER_THREAD = 2;

/** Runs the fixes in the pool, where a rule's own functions run. `count` is how many files may come at most. */
async function runFixes(
  { pool, signal, host }: Workspace,
  requests: AsyncIterable<FileRequest>,
  count: number,
): Promise<FixPlan[]> {
  const plans: FixPlan[] = [];
  const running: Promise<void>[] = [];
  let batch: FileRequest[] = [];
  let sent = 0;
  let done = 0;
  const send = async (files: FileRequest[]): Promise<void> => {
    const task = { paths: files.map(({ path }) => path), files };
    const results = await pool.run('fixBatch', task, count - (sent += files.length));
    for (const [index, { bytes, fixed, left }] of results.entries()) {
      const { path, bytes: before } = files[index] as FileRequest;
      if (fixed.length + left.length > 0)
        plans.push({ path, before, bytes: bytes && Buffer.from(bytes), fixed, left });
    }
    host.onProgress?.((done += files.length), count);
  };
  const flush = (): void => {
    const sending = send(batch);
    // It is awaited in its turn.
    sending.catch(() => {});
    running.push(sending);
    batch = [];
  };
  for await (const request of requests) {
    signal?.throwIfAborted();
    if (batch.push(request) === BATCH_FILES) flush();
    if (running.length > pool.threads * BATCHES_PER_THREAD) await running.shift();
  }
  if (batch.length > 0) flush();
  await Promise.all(running);
  return plans;
}

/** The file rules to fix at a path. One without a fix counts only if it was asked for by its id. */
function chosenRules({ ruleset, options }: Workspace, path: string): Rule[] {
  const named = toList(options.rule);
  return [...ruleset.rulesFor(path, 'file'), ...ruleset.rulesFor(path, 'tree')].filter(
    ({ id, fix, jobKind }) => (fix || (!jobKind && named.includes(id))) && ruleset.reportedRule(path, id),
  );
}

/** Applies the file rules' fixes. It writes nothing. */
export async function planFiles(
  workspace: Workspace,
  entries: Entry[],
  { only }: FindingsToFix,
): Promise<{ plans: FixPlan[]; skipped: Skipped[] }> {
  const readings = entries.flatMap((entry) => {
    const rules = chosenRules(workspace, entry.path).map(({ id }) => id);
    const maxBytes = workspace.ruleset.scopeOf(entry.path).limits.maxFileBytes;
    return rules.length > 0 ? { entry, maxBytes, rules } : [];
  });
  const skipped: Skipped[] = [];
  async function* requests(): AsyncGenerator<FileRequest> {
    for await (const group of readEntries(workspace, readings))
      for (const [{ entry, rules }, bytes] of group) {
        const { path } = entry;
        if (Buffer.isBuffer(bytes)) yield { path, bytes, rules, only: only?.get(path) };
        else if (bytes) skipped.push({ path, reason: bytes.skipped });
      }
  }
  return { plans: await runFixes(workspace, requests(), readings.length), skipped };
}
