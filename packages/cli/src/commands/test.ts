import { plural } from '@nx-debt/core';
import { type CommonOptions, type ExampleResult, type RuleTest, testRules } from '@nx-debt/engine';
import { terminalText } from '@nx-debt/report';
import { createHost } from '../host';
import { print } from '../terminal/print';

const listed = (mark: string, code: string): string[] =>
  code.split('\n').map((text) => `    ${mark} ${text}`);

function failureLines({ name, file, code, expected, count, lines, error, fix }: ExampleResult): string[] {
  if (fix)
    return [
      `    examples.${name}, as ${file}: expected the lines with -, got those with +`,
      ...listed('-', fix.expected),
      ...listed('+', fix.actual),
      ...fix.reasons.map((reason) => `    A finding was left. ${reason}`),
      '',
    ];
  const wanted =
    expected === 'some' ? 'a finding' : expected === 0 ? 'no finding' : plural(expected, 'finding');
  const source = code
    .split('\n')
    .map(
      (text, index) =>
        `    ${lines.includes(index + 1) ? '>' : ' '} ${String(index + 1).padStart(2)} | ${text}`,
    );
  return [
    `    examples.${name}, as ${file}: ${error ?? `expected ${wanted}, found ${count || 'none'}`}`,
    ...source,
    '',
  ];
}

function ruleLines({ id, origin, examples }: RuleTest, index: number, all: RuleTest[]): string[] {
  const failed = examples.filter(({ passed }) => !passed);
  const changedBy = all.findIndex((it) => it.id === id) < index ? ` (${origin})` : '';
  if (failed.length === 0) return [`✓ ${id}  ${plural(examples.length, 'example')}${changedBy}`];
  return [
    `✗ ${id}  ${failed.length} of ${plural(examples.length, 'example')} failed (${origin})`,
    ...failed.flatMap(failureLines),
  ];
}

/** Runs the rules' examples, and says whether all passed. */
export async function test(options: CommonOptions, rootIsCwd: boolean): Promise<boolean> {
  const tests = await testRules(options, createHost({ rootIsCwd }));
  const tested = tests.filter(({ examples }) => examples.length > 0);
  const untested = tests.filter(({ examples }) => examples.length === 0).map(({ id }) => id);
  const examples = tested.flatMap((it) => it.examples);
  const failed = examples.filter(({ passed }) => !passed).length;
  const summary =
    examples.length === 0
      ? 'No rule has examples. Add `examples: { match: […], noMatch: […] }` to one.'
      : `${plural(examples.length, 'example')} of ${plural(tested.length, 'rule')}: ${failed === 0 ? 'all passed' : `${failed} failed`}.`;
  const lines = [
    ...tested.flatMap(ruleLines),
    ...(untested.length > 0 ? [`- Without examples: ${untested.join(', ')}`] : []),
    '',
    summary,
  ];
  await print(terminalText(`${lines.join('\n').trimStart()}\n`));
  return failed === 0;
}
