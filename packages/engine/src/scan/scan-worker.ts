import { setImmediate } from 'node:timers/promises';
import {
  type ESLintResult,
  type Rule,
  type Scope,
  type SourceFile,
  matchFile,
  messageOf,
} from '@nx-debt/core';
import { stderrConsole } from '../stderr-console';
import {
  type BatchTask,
  type Envelope,
  type Outcome,
  type PolicyTask,
  type Reply,
  SLOT,
  type Tasks,
  contentOf,
  toJson,
} from './tasks';
import { type WorkerContext, createContext } from './worker-context';

globalThis.console = stderrConsole();

let loading: Promise<WorkerContext> | undefined;

type Handler<T> = (envelope: Envelope<T>) => Promise<Reply>;

function handler<T, R>(run: (context: WorkerContext, envelope: Envelope<T>) => Promise<R>): Handler<T> {
  return async (envelope) => {
    try {
      const result = await run(await (loading ??= createContext(envelope)), envelope);
      // A worker's event loop stands still between tasks, and native syntax trees are freed only when it turns.
      await setImmediate();
      envelope.state[SLOT.step] = 0;
      return { result };
    } catch (error) {
      return { error: messageOf(error) };
    }
  };
}

function rulesFor({ ruleset }: WorkerContext, wanted: BatchTask['rules'], path: string): [Scope, Rule[]] {
  if (typeof wanted === 'string') return [ruleset.scopeOf(path), ruleset.rulesFor(path, wanted)];
  const scope = ruleset.scopeOf(wanted.folder && `${wanted.folder}/`);
  return [scope, [scope.rules.get(wanted.id) as Rule]];
}

export const scanBatch = handler<BatchTask, string[]>(async (context, { state, task }) => {
  const results: string[] = [];
  for (const [index, path] of task.paths.entries()) {
    const [scope, rules] = rulesFor(context, task.rules, path);
    const outcome: Outcome = { matches: [] };
    let current = '';
    const lint = async (file: SourceFile): Promise<ESLintResult | undefined> => {
      context.begin(state, scope, current, true);
      const result = await (await context.linter()).lint(scope, file);
      const fatal = result?.messages.find((message) => message.fatal);
      if (fatal)
        outcome.warning = `ESLint could not parse ${path}, so its rules count nothing there: ${fatal.message.split('\n')[0]}`;
      context.begin(state, scope, current, false);
      return result;
    };
    state[SLOT.file] = index;
    const content = rules.length > 0 ? contentOf(task, index) : null;
    const onRule = ({ id }: Rule): void => context.begin(state, scope, (current = id), false);
    outcome.matches = await matchFile(path, content, rules, { onRule, lint });
    results.push(toJson(outcome));
  }
  return results;
});

export const scorePolicy = handler<PolicyTask, ReturnType<Tasks['scorePolicy']>>(async (context, envelope) =>
  (await import('../tree/policy-matches')).policyMatches(context, envelope),
);

export const isTypeAware = handler<{ paths: string[] }, boolean>(async ({ ruleset, linter }, { task }) => {
  for (const path of task.paths)
    if (await (await linter()).isTypeAware(ruleset.scopeOf(path), path)) return true;
  return false;
});

/** Piscina insists on a default export, though every task is run by name. */
export default (): void => {};
