import { type Check, PRESET_FILES, TOOLS, describeCount, plural } from '@nx-debt/core';
import { type ToolOffer, listOf } from './tool-offers';

/** Unlike a `.ts` file, this is not swept into a project's build by its tsconfig. */
export const STARTER_NAME = 'debt.config.mjs';

const NOT_WRITTEN_BY_HAND = ['dist', 'coverage', 'vendor', 'generated', '__generated__'];

const presetList = (presets: string[]): string[] => presets.map((name) => `nx-debt:${name}`);

/** A root config for a workspace with these paths. */
export function rootStarter(paths: string[], presets: string[], offers: ToolOffer[] = []): string {
  const folders = new Set(paths.flatMap((path) => path.split('/').slice(0, -1)));
  const exclude = [
    ...NOT_WRITTEN_BY_HAND.filter((name) => folders.has(name)).map((name) => `**/${name}/**`),
    '**/*.min.*',
  ];
  const policies = paths.includes('codingpolicy.yaml')
    ? `\n  policies: [{ file: 'codingpolicy.yaml', debtScore: 1 }],`
    : '';
  // Nx's lint rules and Knip report on dependencies there.
  const hasManifestLinter = paths.some(
    (path) => TOOLS.eslint.settings.test(path) || TOOLS.knip.settings.test(path),
  );
  const include = [PRESET_FILES, ...(hasManifestLinter ? ['**/package.json'] : [])];
  const offered = offers
    .map(({ reason, companion, rule }) =>
      [reason.replace(/\s/g, ' '), ...(companion ? [companion] : []), `${rule},`]
        .map((line) => `    // ${line}\n`)
        .join(''),
    )
    .join('');
  return `import { defineConfig } from 'nx-debt';

export default defineConfig({
  extends: ${listOf(presetList(presets))},
  // Only these files are scored. Add those of other languages that your own rules or tools look at.
  include: ${listOf(include)},
  exclude: ${listOf(exclude)},${policies}
  // A change fails if it adds more debt to a project than it pays off, or if it hides new debt.
  fileRules: [
    // { id: 'MOMENT', title: 'Drop moment', debtScore: 3, imports: 'moment', howTo: 'Use Intl.' },
  ],${offered && `\n  toolRules: [\n${offered}  ],`}
});
`;
}

/** A project's config, which extends the presets `added` and names those that it inherits. */
export function projectStarter(added: string[], inherited: string[]): string {
  const kept = presetList(inherited);
  return `// Applies to this folder, on top of the configs above it.${kept.length > 0 ? `\n// Inherited: ${kept.join(', ')}` : ''}

/** @type {import('nx-debt').Config} */
export default {
  extends: ${listOf(presetList(added))},
  // Add rules, or change an inherited one by its id: { id: 'SOME_RULE', enabled: false }
  fileRules: [],
};
`;
}

export function firstScore({ score, rules, stats }: Check): string {
  return `Debt score: ${score}, from ${describeCount(rules)} in ${plural(stats.files, 'scanned file')}.`;
}
