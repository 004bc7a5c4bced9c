import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { TODO, check, checkout, compare, config, repository, walk } from '@nx-debt/testing';
import Ajv from 'ajv';

const validatorOf = (name) =>
  new Ajv({ strict: false }).compile(
    JSON.parse(readFileSync(join(checkout, `schemas/${name}.schema.json`), 'utf8')),
  );

it('the report schema holds for each kind of result', async () => {
  const folder = repository({ ...config(), 'a.ts': '// TODO a\n', CODEOWNERS: '* @team' }).write({
    'b.ts': '// TODO b\n',
  });
  const isValid = validatorOf('report');
  const results = JSON.parse(
    JSON.stringify([await check(folder), await compare(folder), await walk(folder)]),
  );
  expect(results.map((result) => isValid(result) || isValid.errors)).toEqual([true, true, true]);
  // Stored compares have these two lists, and the first ones have no `hidden`.
  const lists = { ignored: results[1].added, movedOutOfScope: results[1].added, hidden: undefined };
  expect(isValid({ ...results[1], ...lists })).toBe(true);
  expect(isValid({ ...results[0], score: undefined })).toBe(false);
});

it.each([
  [
    true,
    {
      extends: 'nx-debt:react',
      gate: { failOn: 'new' },
      fileRules: [TODO, { id: 'R', regex: ['/a/i'], deadline: '2030-01-01' }],
    },
  ],
  [false, { fileRules: [{ ...TODO, debtscore: 1 }] }],
  [false, { fileRules: [{ ...TODO, regex: 1 }] }],
  [false, { fileRules: [{ ...TODO, matchRule: '() => 1' }] }],
])('the config schema says %s to %j', (expected, value) =>
  expect(validatorOf('config')(value)).toBe(expected),
);
