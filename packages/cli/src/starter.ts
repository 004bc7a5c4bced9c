import { type Check, PRESET_FILES, describeCount, loadPreset, plural } from '@nx-debt/core';
import { describeOffers, spelt, toolOffers } from './tool-offers';
import { type Files, describeTried, tryTools } from './try-tools';

/** Unlike a `.ts` file, this is not swept into a project's build by its tsconfig. */
export const STARTER_NAME = 'debt.config.mjs';

const NOT_WRITTEN_BY_HAND = ['dist', 'coverage', 'vendor', 'generated', '__generated__'];

const presetList = (presets: string[]): string[] => presets.map((name) => `nx-debt:${name}`);

/** A root config for a workspace, and what to tell the user of it. With `hasTools`, that takes a run of each tool. */
export async function rootStarter(
  files: Files,
  presets: string[],
  hasTools: boolean,
): Promise<{ text: string; lines: string[] }> {
  const { paths, read } = files;
  const folders = new Set(paths.flatMap((path) => path.split('/').slice(0, -1)));
  const exclude = [
    ...NOT_WRITTEN_BY_HAND.filter((name) => folders.has(name)).map((name) => `**/${name}/**`),
    '**/*.min.*',
  ];
  const tried = hasTools ? await tryTools(files, exclude) : [];
  const offers = toolOffers(
    paths,
    read,
    tried.flatMap(({ tool, rules }) => (rules.length > 0 ? tool.name : [])),
  );
  const policies = paths.includes('codingpolicy.yaml')
    ? `\n  policies: [{ file: 'codingpolicy.yaml', debtScore: 1 }],`
    : '';
  const include = [...new Set([PRESET_FILES, ...tried.flatMap((it) => it.include)])];
  const ofPresets = (await Promise.all(presets.map(loadPreset))).flatMap((it) => it?.fileRules ?? []);
  const repeated = ofPresets
    .filter(({ id }) => tried.some((it) => it.repeated.includes(id)))
    .map(({ id }) => `    ${spelt({ id, enabled: false })},\n`);
  const written = tried
    .flatMap(({ rules }) =>
      rules.map((rule) => `    ${spelt(rule).replace(/tool: \{ name: ('\w+') \}/, 'tool: $1')},\n`),
    )
    .join('');
  const offered = offers
    .map(({ reason, companion, rule }) =>
      [reason.replace(/\s/g, ' '), ...(companion ? [companion] : []), `${rule},`]
        .map((line) => `    // ${line}\n`)
        .join(''),
    )
    .join('');
  const text = `import { defineConfig } from 'nx-debt';

export default defineConfig({
  extends: ${spelt(presetList(presets))},
  // Only these files are scored. Add those of other languages that your own rules or tools look at.
  include: ${spelt(include)},
  exclude: ${spelt(exclude)},${policies}
  // A change fails if it adds more debt to a project than it pays off, or if it hides new debt.
  fileRules: [
${repeated.length > 0 ? `    // A linter finds these already.\n${repeated.join('')}` : ''}    // { id: 'MOMENT', title: 'Drop moment', debtScore: 3, imports: 'moment', howTo: 'Use Intl.' },
  ],${(written || offered) && `\n  toolRules: [\n${written}${offered}  ],`}
});
`;
  const blocks = [describeTried(tried, files), describeOffers(offers, STARTER_NAME)];
  return { text, lines: blocks.flatMap((lines) => (lines.length > 0 ? ['', ...lines] : [])) };
}

/** A project's config, which extends the presets `added` and names those that it inherits. */
export function projectStarter(added: string[], inherited: string[]): string {
  const kept = presetList(inherited);
  return `// Applies to this folder, on top of the configs above it.${kept.length > 0 ? `\n// Inherited: ${kept.join(', ')}` : ''}

/** @type {import('nx-debt').Config} */
export default {
  extends: ${spelt(presetList(added))},
  // Add rules, or change an inherited one by its id: { id: 'SOME_RULE', enabled: false }
  fileRules: [],
};
`;
}

export function firstScore({ score, rules, stats }: Check): string {
  return `Debt score: ${score}, from ${describeCount(rules)} in ${plural(stats.files, 'scanned file')}.`;
}
