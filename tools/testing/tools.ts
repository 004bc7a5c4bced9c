import { mkdirSync, readdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, repository } from './folder';
import { rule } from './rules';
import { checkout } from './run';

/** A config with one tool rule, `T`, that allows no new finding. */
export const toolConfig = (tool: unknown, ruleKeys: object = {}, rest: object = {}) => ({
  'debt.config.json': { gate: { failOn: 'new' }, toolRules: [rule('T', { tool, ...ruleKeys })], ...rest },
});

/** A repository whose node_modules has the packages of this checkout, and room for links of its own. */
export function withPackages(files: Files) {
  const folder = repository({ '.gitignore': 'node_modules\n', ...files });
  mkdirSync(folder.path('node_modules'));
  for (const name of readdirSync(join(checkout, 'node_modules')))
    if (!['.cache', 'nx-debt'].includes(name))
      symlinkSync(join(checkout, 'node_modules', name), folder.path(`node_modules/${name}`));
  return folder;
}

/** Findings as `path:line code`. */
export const coded = (findings: { path: string; line?: number; code?: string }[]) =>
  findings.map(({ path, line, code }) => `${path}${line ? `:${line}` : ''} ${code}`).sort();

export const codedIn = (check) =>
  coded(check.files.flatMap(({ path, findings }) => findings.map((it) => ({ path, ...it }))));
