import type { NapiConfig } from '@ast-grep/napi';
import type { SourceFile, Span, SyntaxPattern } from '../../match/helper-types';
import { blocksOf, treeOf } from '../source/blocks';
import { isGenerated } from '../source/is-generated';
import { type Grammar, spanOf } from '../source/parse';
import { compilePattern } from './compile-pattern';
import { type PatternConfig, toConfig } from './pattern-config';
import { ruleTest } from './rule-test';

interface Search {
  mayMatch(text: string): boolean;
  skipGenerated?: boolean;
  /** Undefined if the pattern means nothing in that grammar. */
  configFor(grammar: Grammar): NapiConfig | undefined;
}

function prepare(config: PatternConfig): Search {
  const compiled: Partial<Record<Grammar, ReturnType<typeof compilePattern>>> = {};
  return {
    mayMatch: ruleTest(config.rule),
    skipGenerated: config.skipGenerated,
    configFor(grammar) {
      const result = (compiled[grammar] ??= compilePattern(config, grammar));
      return 'problem' in result ? undefined : result;
    },
  };
}

const searches = new Map<SyntaxPattern, Search>();

export function findPattern(file: SourceFile, pattern: SyntaxPattern): Span[] {
  let search = searches.get(pattern);
  if (!search) searches.set(pattern, (search = prepare(toConfig(pattern))));
  const { mayMatch, skipGenerated, configFor } = search;
  if (!mayMatch(file.content) || (skipGenerated && isGenerated(file.content))) return [];
  return blocksOf(file)
    .flatMap((block) => {
      const config = (block.text === file.content || mayMatch(block.text)) && configFor(block.grammar);
      return config
        ? treeOf(block)
            .findAll(config)
            .map((node) => spanOf(node, block.start))
        : [];
    })
    .sort((a, b) => a.offset - b.offset);
}
