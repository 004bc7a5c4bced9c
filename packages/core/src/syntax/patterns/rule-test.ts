import type { Rule } from '@ast-grep/napi';
import { type TextTest, allOf, always, anyOf, hasWord } from '../source/text-tests';
import { regexTest } from './regex-test';

function wordsTest(code: string): TextTest {
  const words = new Set(code.replace(/\$+[A-Z_]\w*/g, ' ').match(/\w+/g));
  const longestFirst = [...words].sort((a, b) => b.length - a.length);
  return (text) => longestFirst.every((word) => hasWord(text, word));
}

/** Tests for the text that a file must contain for the rule to match in it. */
export function ruleTest({ pattern, regex, all, any, inside, has, precedes, follows }: Rule): TextTest {
  return allOf([
    // A pattern with a context or a strictness may match code that lacks some of its words.
    typeof pattern === 'string' ? wordsTest(pattern) : always,
    regex ? regexTest(regex) : always,
    any ? anyOf(any.map(ruleTest)) : always,
    ...[...(all ?? []), inside, has, precedes, follows].flatMap((rule) => (rule ? ruleTest(rule) : [])),
  ]);
}

/** Tests for the text of the matched node itself, whatever must stand around it. */
export function ownTextTest({ pattern, regex, all, any, has }: Rule): TextTest {
  return allOf([
    ruleTest({ pattern, regex }),
    any ? anyOf(any.map(ownTextTest)) : always,
    ...[...(all ?? []), ...(has ? [has] : [])].map(ownTextTest),
  ]);
}
