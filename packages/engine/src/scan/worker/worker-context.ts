import { type Rule, type Ruleset, SLOW_STEP_TIMEOUTS, type Scope, loadHasher } from '@nx-debt/core';
import { ConfigFiles } from '../../config/config-files';
import { deserializeRules } from '../../config/serialized-rules';
import type { HostStart } from '../tasks';
import { SLOT } from './progress';

export interface WorkerContext {
  root: string;
  /** Where the scanned files lie: the workspace root, or a temporary tree. */
  folder: string;
  ruleset: Ruleset;
  progress: Int32Array;
  /** What the configs' code has used that the rules' hash does not cover, if anything. */
  unhashedUse(): string | undefined;
  /** The ids of the file rules that have read other files in this thread. */
  readers: Set<string>;
  /** Tells the watchdog that a rule starts. */
  begin(scope: Scope, ruleId: string, isSlow: boolean): void;
  /** Tells it which rule runs now, under the limits of the one that began. */
  goOn(scope: Scope, ruleId: string): void;
}

export async function createContext(setup: HostStart, progress: Int32Array): Promise<WorkerContext> {
  await loadHasher();
  const { serialized } = setup;
  const { root } = serialized;
  const folder = setup.folder ?? root;
  const files = new ConfigFiles(root, undefined, serialized.code);
  files.redirect = { from: serialized.workspaceRoot, to: root };
  const ruleset = await deserializeRules(serialized, files);
  if (setup.folder) {
    // A config loads from its own files. After that, a rule that reads from `__dirname` must see the revision at hand.
    files.redirect = { from: root, to: folder };
    process.chdir(folder);
  }

  const indexes = new Map(serialized.ruleIds.map((id, index) => [id, index]));
  let step = 0;
  let running: Rule | undefined;
  const readers = new Set<string>();
  files.onRead = () => {
    if (running?.matchRule && !running.jobKind) readers.add(running.id);
  };
  const goOn = ({ rules }: Scope, ruleId: string): void => {
    running = rules.get(ruleId);
    progress[SLOT.rule] = indexes.get(ruleId) ?? -1;
  };
  return {
    root,
    folder,
    ruleset,
    progress,
    unhashedUse: () => files.unhashedUse,
    readers,
    goOn,
    begin(scope, ruleId, isSlow) {
      goOn(scope, ruleId);
      progress[SLOT.timeoutMs] = Math.min(
        scope.limits.ruleTimeoutMs * (isSlow ? SLOW_STEP_TIMEOUTS : 1),
        2 ** 31 - 1,
      );
      progress[SLOT.isSlow] = isSlow ? 1 : 0;
      progress[SLOT.step] = step = (step % 2 ** 30) + 1;
    },
  };
}
