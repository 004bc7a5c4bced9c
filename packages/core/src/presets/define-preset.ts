import { toList } from '../collections';
import type { Config, RuleConfig } from '../config/schema';

export const SCRIPTS = '**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts,vue,svelte}';
export const STYLES = '**/*.{css,scss,less,vue,svelte}';
export const TESTS = [
  '**/*[.-]{spec,test,cy}.{js,jsx,mjs,cjs,ts,tsx,mts,cts}',
  '**/{__tests__,test,tests,e2e,*-e2e,cypress}/**/*.{js,jsx,mjs,cjs,ts,tsx,mts,cts}',
];
export const TEST_SUPPORT = [
  ...TESTS,
  '**/{__mocks__,__fixtures__,fixtures}/**',
  '**/{*.stories,test-setup}.*',
];

export const NOT_OURS = [
  '**/{dist,coverage,vendor,vendors,third_party,third-party,bower_components,gen,generated,__generated__}/**',
  '**/*.{min,bundle,gen,generated}.*',
];

type Described = Required<
  Pick<RuleConfig, 'title' | 'debtScore' | 'description' | 'howTo' | 'include' | 'examples'>
>;

type PresetRule = Omit<RuleConfig, 'pattern' | 'tags'> & Described & { pattern?: Record<string, unknown> };

/** Tags the rules with the preset's name, and keeps them off code that the team did not write. */
export function definePreset(name: string, rules: PresetRule[]): Config {
  return {
    fileRules: rules.map(({ pattern, exclude, ...rule }) => ({
      ...rule,
      ...(pattern && { pattern: { rule: pattern, skipGenerated: true } }),
      tags: [name],
      exclude: [...NOT_OURS, ...toList(exclude)],
    })),
  };
}
