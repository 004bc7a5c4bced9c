import { toList } from '../collections';
import type { RuleConfig } from '../config/rule-schemas';
import type { Config } from '../config/schema';
import type { PatternConfig } from '../syntax/patterns/pattern-config';
import { NOT_OURS, TEST_CODE } from './paths';

type Described = Required<
  Pick<RuleConfig, 'title' | 'debtScore' | 'description' | 'howTo' | 'include' | 'examples'>
>;

type PresetRule = Omit<RuleConfig, 'pattern' | 'tags'> &
  Described & { pattern?: Record<string, unknown> } & Pick<PatternConfig, 'narrowTo' | 'dialect'>;

/** Tags the rules with the preset's name, and keeps them off tests and code that the team did not write. */
export function definePreset(name: string, rules: PresetRule[], { readsTests = false } = {}): Config {
  return {
    fileRules: rules.map(({ pattern, narrowTo, dialect, exclude, ...rule }) => ({
      ...rule,
      ...(pattern && {
        pattern: {
          rule: pattern,
          skipGenerated: true,
          ...(narrowTo && { narrowTo }),
          ...(dialect && { dialect }),
        },
      }),
      tags: [name],
      exclude: [...NOT_OURS, ...(readsTests ? [] : TEST_CODE), ...toList(exclude)],
    })),
  };
}
