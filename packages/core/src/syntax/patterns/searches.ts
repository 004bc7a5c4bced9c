import type { NapiConfig } from '@ast-grep/napi';
import type { SourceFile, SyntaxPattern } from '../../match/helper-types';
import { recent } from '../../recent';
import type { Block, BlockLanguage } from '../source/block';
import { isGenerated } from '../source/is-generated';
import type { Grammar } from '../source/parse';
import { remember } from '../source/remember';
import type { TextTest } from '../source/text-tests';
import { type Compiled, compilePattern } from './compile-pattern';
import { tripsOnComments } from './past-comments';
import { type PatternConfig, toConfig, valuesOf } from './pattern-config';
import { ownTextTest, ruleTest } from './rule-test';

/** All that is worked out once about a pattern. */
export interface Search {
  /** False if a file's text shows that nothing in it can match. */
  mayMatch: TextTest;
  /** The same for a few lines, which need not hold what the rule wants around a match. */
  mayMatchLines: TextTest;
  /** Whether the file is generated, and the pattern is not for such files. */
  skips(file: SourceFile): boolean;
  narrowTo?: RegExp;
  hasNegation: boolean;
  /** It is written as code, at least in part, and not with kinds and regexes alone. */
  hasCode: boolean;
  tripsOnComments(): boolean;
  /** Whether the pattern means anything in that language. */
  fits(language: BlockLanguage): boolean;
  /** Undefined if it does not fit the block. */
  configFor(block: Block): NapiConfig | undefined;
}

const isGeneratedFile = remember(({ content }: SourceFile) => isGenerated(content));

function prepare(config: PatternConfig): Search {
  const compiled: Partial<Record<Grammar, ReturnType<typeof compilePattern>>> = {};
  const compile = ({ grammar, styles }: BlockLanguage): Compiled | undefined => {
    if (config.dialect && config.dialect !== styles) return undefined;
    const result = (compiled[grammar] ??= compilePattern(config, grammar));
    return 'problem' in result ? undefined : result;
  };
  let trips: boolean | undefined;
  return {
    mayMatch: ruleTest(config.rule),
    mayMatchLines: ownTextTest(config.rule),
    skips: (file) => config.skipGenerated === true && isGeneratedFile(file),
    narrowTo: config.narrowTo === undefined ? undefined : new RegExp(config.narrowTo, 'g'),
    hasNegation: valuesOf(config, ['not', 'nthChild']).length > 0,
    hasCode: valuesOf(config, ['pattern']).length > 0,
    tripsOnComments: () => (trips ??= tripsOnComments(config)),
    fits: (language) => compile(language) !== undefined,
    configFor: (block) => compile(block)?.(block.text),
  };
}

const MAX_STRINGS = 1000;
const ofString = recent<Search>(MAX_STRINGS);
const ofObject = new WeakMap<object, Search>();

export function searchOf(pattern: SyntaxPattern): Search {
  if (typeof pattern === 'string') return ofString(pattern, () => prepare(toConfig(pattern)));
  let search = ofObject.get(pattern);
  if (!search) ofObject.set(pattern, (search = prepare(toConfig(pattern))));
  return search;
}
