import { Folder, check } from '@nx-debt/testing';

const rules = (title) => `{ fileRules: [{ id: 'R', debtScore: 1, text: 'x', title: ${title} }] }`;
const LOOKALIKE = "`\nimport { defineConfig } from 'nx-debt';\nexport default 1`";

it.each([
  [
    'a plain module',
    `// A comment\nimport { defineConfig } from "nx-debt"\nexport default defineConfig(${rules(LOOKALIKE)});`,
  ],
  [
    'a module with the text before its export',
    `const title = ${LOOKALIKE};\nexport default ${rules('title')};`,
  ],
  ['a module with two exports', `export const title = ${LOOKALIKE};\nexport default ${rules('title')};`],
  ['a script', `module.exports = ${rules(LOOKALIKE)};`],
])('leaves text that looks like an import or an export alone in %s', async (_, source) => {
  const { rules } = await check(new Folder({ 'debt.config.js': source, 'a.ts': '' }));
  expect(rules[0].title).toBe(LOOKALIKE.slice(1, -1));
});
