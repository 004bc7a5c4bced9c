import { check, codedIn, toolConfig, withPackages } from '@nx-debt/testing';

const OPTIONS = { types: [], lib: ['es5'], skipLibCheck: true };

it.each([
  ['an empty list', []],
  ['a glob that matches nothing', ['none']],
])('checks a reference by its own options if the files of the tsconfig above are %s', async (_, include) => {
  const folder = withPackages({
    ...toolConfig('typescript'),
    'tsconfig.json': {
      compilerOptions: { ...OPTIONS, strict: false },
      include,
      references: [{ path: 'lib' }],
    },
    'lib/tsconfig.json': { compilerOptions: { ...OPTIONS, composite: true, strict: true } },
    'lib/a.ts': 'export const same = (it) => it;\n',
  });
  expect(codedIn(await check(folder))).toEqual(['lib/a.ts:1 TS7006']);
});
