import {
  type ESLintResult,
  type Notice,
  type Rule,
  type Ruleset,
  type Scope,
  type SourceFile,
  decode,
  isMisread,
  matchFile,
} from '@nx-debt/core';
import { type BatchTask, type FileResult, toJson } from '../tasks';
import { SLOT } from './progress';
import type { WorkerContext } from './worker-context';

function rulesFor(ruleset: Ruleset, wanted: BatchTask['rules'], path: string): [Scope, Rule[]] {
  if (typeof wanted === 'string') return [ruleset.scopeOf(path), ruleset.rulesFor(path, wanted)];
  if ('source' in wanted)
    return [
      ruleset.scopeOf(path),
      ruleset.rulesFor(path, 'tree').filter(({ jobKind }) => jobKind === wanted.source),
    ];
  const scope = ruleset.scopeOf(wanted.folder && `${wanted.folder}/`);
  return [scope, [scope.rules.get(wanted.id) as Rule]];
}

function misreadNotice(bytes: Buffer, text: string | null, rules: Rule[]): Notice | undefined {
  if (!text?.includes('\ufffd') || !isMisread(bytes)) return undefined;
  const readers = rules.filter(({ isPathOnly }) => !isPathOnly).map(({ id }) => id);
  const line = text.slice(0, text.indexOf('\ufffd')).split('\n').length;
  return readers.length > 0 ? { kind: 'misread', line, rules: readers } : undefined;
}

async function scanFile(context: WorkerContext, task: BatchTask, index: number): Promise<FileResult> {
  const path = task.paths[index] as string;
  const [scope, rules] = rulesFor(context.ruleset, task.rules, path);
  const outcome: FileResult = { matches: [] };
  const lint = async ({ content: source }: SourceFile): Promise<ESLintResult | undefined> => {
    const result = task.lintResults?.[index];
    return result?.messages.length ? { ...result, ...{ source } } : result;
  };
  context.progress[SLOT.file] = index;
  // A file is read even if no rule here looks at it, since its ignore comments are checked too.
  const bytes = task.bytes.subarray(task.ends[index - 1] ?? 0, task.ends[index]);
  const onRule = ({ id }: Rule): void => context.begin(scope, id, false);
  const onNotices = (notices: Notice[]): void => void (outcome.notices = notices);
  const text = decode(bytes);
  outcome.matches = await matchFile(path, text, rules, { onRule, onNotices, lint });
  const misread = misreadNotice(bytes, text, rules);
  if (misread) (outcome.notices ??= []).push(misread);
  if (context.unhashedUse() !== undefined) outcome.isUncacheable = true;
  return outcome;
}

/** It ends at the first file on which a file rule reads others. */
export async function scanBatch(context: WorkerContext, task: BatchTask): Promise<string[]> {
  const results: string[] = [];
  const hasReaders = (): boolean => task.rules === 'file' && context.readers.size > 0;
  for (const index of task.paths.keys()) {
    try {
      results[index] = toJson(await scanFile(context, task, index));
    } catch (error) {
      // It may have failed only for reading today's files in place of another revision's.
      if (!hasReaders()) throw error;
    }
    if (!hasReaders()) continue;
    results[index] = JSON.stringify({ matches: [], readers: [...context.readers] } satisfies FileResult);
    break;
  }
  if (task.rules === 'file' && context.unhashedUse() && process.env.NX_DEBT_DEBUG)
    console.error(`Not cached: ${context.unhashedUse()}.`);
  return results;
}
