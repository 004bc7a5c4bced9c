import { type Ruleset, createRuleset } from './ruleset';
import type { Config } from './schema';

/** The rules of some configs, given by their folders. The root's comes first. */
export const rulesetOf = (configs: Record<string, Config>): Ruleset =>
  createRuleset(
    Object.entries(configs).map(([folder, config]) => ({ folder, file: '', parts: [{ file: '', config }] })),
  );
