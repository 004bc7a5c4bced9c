import { folderOf, messageOf } from '@nx-debt/core';
import { type PresetUse, readPresetUse } from '@nx-debt/engine';
import type { Tree } from '@nx/devkit';
import { configIn } from './tree-files';

/** Decides which presets a new config extends. One that would undo what a config above it says is left out. */
export class PresetPlan {
  /** Why presets were left out. */
  readonly warnings = new Set<string>();
  readonly #tree: Tree;
  readonly #loaded = new Map<string, Promise<PresetUse | undefined>>();

  constructor(tree: Tree) {
    this.#tree = tree;
  }

  /** Of the presets that suit a folder, those that it has already and those that it can be given. */
  async for(folder: string, suited: string[]): Promise<{ inherited: string[]; added: string[] }> {
    const above = await Promise.all(
      this.#configsAbove(folder).map(async (config) => ({ config, use: await this.#load(config) })),
    );
    const inherited = suited.filter((name) => above.some(({ use }) => use?.extended.includes(name)));
    const isSafe = (name: string): boolean =>
      above.every(({ config, use }) => {
        const rule = use?.overlaps.find(({ preset }) => preset === name)?.rule;
        if (rule !== undefined)
          this.warnings.add(
            `nx-debt:${name} is not added below ${config}, since it would change the rule ${rule}. To have both, extend it in that config.`,
          );
        return use !== undefined && rule === undefined;
      });
    return { inherited, added: suited.filter((name) => !inherited.includes(name) && isSafe(name)) };
  }

  #configsAbove(folder: string): string[] {
    if (folder === '') return [];
    const config = configIn(this.#tree, folderOf(folder));
    return [...this.#configsAbove(folderOf(folder)), ...(config ? [config] : [])];
  }

  /** Undefined if it cannot be loaded. */
  #load(config: string): Promise<PresetUse | undefined> {
    const known = this.#loaded.get(config);
    if (known) return known;
    const unwritten = this.#tree
      .listChanges()
      .flatMap(({ path, content }) => (content ? [[path, content] as const] : []));
    const loading = readPresetUse(this.#tree.root, config, new Map(unwritten)).catch((error: unknown) => {
      this.warnings.add(`no preset is added below ${config}, which cannot be loaded. ${messageOf(error)}`);
      return undefined;
    });
    this.#loaded.set(config, loading);
    return loading;
  }
}
