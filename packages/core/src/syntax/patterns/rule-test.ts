import type { Rule } from '@ast-grep/napi';
import { type TextTest, allOf, always, anyOf, hasWord } from '../source/text-tests';
import { regexTest } from './regex-test';

/** Kinds of nodes that never start or end inside a word, as the `px` of `1px` does. */
const WHOLE_WORDS = /^(identifier|\w+_(identifier|type|expression|statement|clause))$/;

function wordsTest(code: string): TextTest {
  // A colour matches in either case.
  const words = new Set(code.replace(/\$+[A-Z_]\w*|#[\da-fA-F]{3,8}\b/g, ' ').match(/\w+/g));
  const longestFirst = [...words].sort((a, b) => b.length - a.length);
  return (text) => longestFirst.every((word) => hasWord(text, word));
}

/** Tests for the text that a file must contain for the rule to match in it. */
export function ruleTest({ kind, pattern, regex, all, any, inside, has, precedes, follows }: Rule): TextTest {
  return allOf([
    // A pattern with a context or a strictness may match code that lacks some of its words.
    typeof pattern === 'string' ? wordsTest(pattern) : always,
    regex ? regexTest(regex, WHOLE_WORDS.test(String(kind))) : always,
    any ? anyOf(any.map(ruleTest)) : always,
    ...[...(all ?? []), inside, has, precedes, follows].flatMap((rule) => (rule ? ruleTest(rule) : [])),
  ]);
}

/** Tests for the text of the matched node itself, whatever must stand around it. */
export function ownTextTest({ kind, pattern, regex, all, any, has }: Rule): TextTest {
  return allOf([
    ruleTest({ kind, pattern, regex }),
    any ? anyOf(any.map(ownTextTest)) : always,
    ...[...(all ?? []), ...(has ? [has] : [])].map(ownTextTest),
  ]);
}
