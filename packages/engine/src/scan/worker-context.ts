import { join, relative } from 'node:path';
import { type Ruleset, SLOW_STEP_TIMEOUTS, type Scope, loadHasher } from '@nx-debt/core';
import { ConfigFiles } from '../config/config-files';
import { type Recipe, fromRecipe } from '../config/recipe';
import type { Linter } from '../eslint/linter';
import { type Envelope, SLOT } from './tasks';

export interface WorkerContext {
  root: string;
  ruleset: Ruleset;
  linter(): Promise<Linter>;
  /** Tells the watchdog that a rule starts. */
  begin(state: Int32Array, scope: Scope, ruleId: string, isSlow: boolean): void;
}

export async function createContext({ recipe: shared, folder }: Envelope<unknown>): Promise<WorkerContext> {
  await loadHasher();
  const recipe = JSON.parse(Buffer.from(shared).toString()) as Recipe;
  const { root } = recipe;
  const files = new ConfigFiles(root, undefined, recipe.code);
  // A config loads from today's files. After that, a rule that reads from `__dirname` must see the revision at hand.
  let isLoaded = false;
  files.watch = () => (file) => {
    const path = relative(root, file);
    return isLoaded && folder !== root && !file.startsWith(folder) && !path.startsWith('..')
      ? join(folder, path)
      : file;
  };
  const ruleset = await fromRecipe(recipe, files);
  isLoaded = true;

  const indexes = new Map(recipe.ruleIds.map((id, index) => [id, index]));
  let linter: Promise<Linter> | undefined;
  let step = 0;
  return {
    root,
    ruleset,
    linter: () => (linter ??= import('../eslint/linter').then(({ Linter }) => new Linter(root, folder))),
    begin(state, { limits }, ruleId, isSlow) {
      state[SLOT.rule] = indexes.get(ruleId) ?? -1;
      state[SLOT.timeoutMs] = Math.min(limits.ruleTimeoutMs * (isSlow ? SLOW_STEP_TIMEOUTS : 1), 2 ** 31 - 1);
      state[SLOT.isSlow] = isSlow ? 1 : 0;
      state[SLOT.step] = step = (step % 2 ** 30) + 1;
    },
  };
}
