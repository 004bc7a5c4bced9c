import type { NapiConfig } from '@ast-grep/napi';
import type { SyntaxPattern } from '../../match/helper-types';

export type PatternConfig = Pick<NapiConfig, 'rule' | 'constraints' | 'utils'> & { skipGenerated?: boolean };

export const CONFIG_KEYS = ['rule', 'constraints', 'utils', 'skipGenerated'];

/** Brings the three ways to write a pattern to the fullest one. */
export function toConfig(pattern: SyntaxPattern): PatternConfig {
  if (typeof pattern === 'string') return { rule: { pattern } };
  return ('rule' in pattern ? pattern : { rule: pattern }) as PatternConfig;
}
