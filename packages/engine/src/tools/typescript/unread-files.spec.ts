import { compare, toolConfig, withPackages } from '@nx-debt/testing';

it('refuses the files that a tsconfig names and the compiler cannot read, if there are any', async () => {
  const folder = withPackages({
    ...toolConfig('typescript'),
    'base.json': { include: ['*.ts', '*.vue', '*.svelte'] },
    'tsconfig.json': { extends: './base.json', compilerOptions: { types: [], lib: ['es5'] } },
    'a.ts': 'export {};\n',
    'A.vue': '<template />\n',
  });
  await expect(compare(folder.write({ 'B.vue': '<template />\n' }))).rejects.toThrow(
    /^tsconfig.json names .vue files.*'vue-tsc', '-p', 'tsconfig.json'/,
  );
});
