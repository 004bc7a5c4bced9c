import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Check } from '@nx-debt/core';
import { remover } from './contenders';
import { type Contender, expectEqual, runOnce } from './measure';

const RULE_SETS = {
  'rules that parse every file': [
    { kind: 'non_null_expression' },
    { kind: 'as_expression', not: { regex: 'as\\s+const$' } },
    { kind: 'ternary_expression', has: { kind: 'ternary_expression' } },
  ],
  'rules that text rules files out for': [
    { kind: 'predefined_type', regex: '^any$' },
    { kind: 'member_expression', regex: '^console\\.' },
    { kind: 'comment', regex: '@ts-(ignore|expect-error)' },
  ],
};
/** oxlint's nearest to the first set. */
const OXLINT_RULES = [
  'typescript/no-non-null-assertion',
  'typescript/consistent-type-assertions',
  'no-nested-ternary',
];

/** Has `nx-debt init` write a config of this name, with the presets that it picks. */
export function presetsConfig(cli: string, cwd: string): string {
  runOnce({ name: 'init', cwd, args: [cli, 'init', '-c', 'presets.mjs'] });
  return 'presets.mjs';
}

export const coldCheck = (cli: string, cwd: string, name: string, config: string): Contender => ({
  name,
  cwd,
  args: [cli, 'check', '-f', 'json', '-c', config],
  prepare: remover(cwd, '.debt'),
});

/** The same patterns in nx-debt and in ast-grep's own command, which must find as many. */
export function syntaxContenders(
  { cli, modules }: { cli: string; modules: string },
  cwd: string,
  folder: string,
): Contender[] {
  const sets = Object.entries(RULE_SETS).flatMap(([name, patterns], index): Contender[] => {
    const fileRules = patterns.map((pattern, id) => ({ id: `R${id}`, title: 'Rule', debtScore: 1, pattern }));
    writeFileSync(
      join(cwd, `syntax${index}.json`),
      JSON.stringify({ include: `${folder}/**/*.{ts,tsx}`, fileRules }),
    );
    const rules = ['TypeScript', 'Tsx'].flatMap((language) =>
      patterns.map((rule, id) => JSON.stringify({ id: `${language}${id}`, language, rule })),
    );
    let found = NaN;
    const astGrep: Contender = {
      name: `ast-grep, ${name}`,
      cwd,
      program: join(modules, '@ast-grep/cli/ast-grep'),
      args: ['scan', '--json=stream', '--inline-rules', rules.join('\n---\n'), folder],
      verify: (stdout) => (found = stdout.split('\n').length - 1),
    };
    const verify = (stdout: string): void =>
      expectEqual(`The score with ${name}`, (JSON.parse(stdout) as Check).score, found);
    return [astGrep, { ...coldCheck(cli, cwd, `cold check, ${name}`, `syntax${index}.json`), verify }];
  });
  const oxlint = [
    join(modules, 'oxlint/bin/oxlint'),
    '-f',
    'json',
    '-A',
    'all',
    ...OXLINT_RULES.flatMap((it) => ['-W', it]),
    folder,
  ];
  return [
    ...sets,
    { name: 'oxlint, near equivalents', cwd, args: oxlint, mayFail: true },
    coldCheck(cli, cwd, 'cold check, presets', presetsConfig(cli, cwd)),
  ];
}
