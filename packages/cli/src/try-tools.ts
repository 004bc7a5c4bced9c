// `init` runs each of the workspace's linters and its compiler once, and writes the rules that suit what they find.
import { join } from 'node:path';
import {
  PRESET_FILES,
  SAME_CHECKS,
  TOOLS,
  type ToolConfig,
  extensionOf,
  including,
  inFolder,
  familyOf,
  messageOf,
  nameOf,
  plural,
} from '@nx-debt/core';
import { DEBT_FOLDER, type ToolSurvey, surveyTools, writeDebtFile } from '@nx-debt/engine';
import { createHost } from './host';
import { withProgress } from './terminal/progress';
import { type Read, vueCommands } from './tool-offers';

export interface Files {
  root: string;
  paths: string[];
  read: Read;
}

interface Candidate {
  id: string;
  /** How a person calls it. */
  name: string;
  tool: ToolConfig;
  isLinter: boolean;
}

/** What a trial run made of one tool. */
export interface TriedTool extends Candidate {
  /** None if it could not run. */
  rules: object[];
  /** What was found and what follows from it, as sentences. */
  notes: string[];
  /** The globs of the files that it judges, beside those of the presets. */
  include: string[];
  /** The presets' rules that find what it does. */
  repeated: string[];
}

const LINTERS = { eslint: 'ESLint', oxlint: 'oxlint', biome: 'Biome', stylelint: 'Stylelint' } as const;
/** Those of their default checks that a preset's rule repeats. */
const ON_BY_DEFAULT: Record<string, string[]> = {
  oxlint: ['no-debugger'],
  biome: ['noDebugger', 'noExplicitAny', 'noTsIgnore'],
};
/** A linter forbids only some of what these count. */
const WIDER_THAN_LINTERS = ['ESLINT_DISABLE', 'TS_EXPECT_ERROR'];
const TRIAL = {
  file: 'trial.json',
  include: [PRESET_FILES, '**/*.{json,jsonc,md,mdx,yml,yaml,graphql,gql}'],
};

const isScript = (path: string): boolean => familyOf(path) === 'script';

const manifestTexts = ({ paths, read }: Files): string =>
  paths
    .filter((path) => /^(package|project|nx)\.json$/.test(nameOf(path)))
    .map(read)
    .join();

function candidatesIn(files: Files): Candidate[] {
  const { paths, read } = files;
  const manifests = manifestTexts(files);
  const linters = (Object.keys(LINTERS) as (keyof typeof LINTERS)[]).filter((name) => {
    const { settings, manifestKeys = [], package: dependency } = TOOLS[name];
    const keys = name in ON_BY_DEFAULT ? [dependency] : manifestKeys.map((key) => `${key}": {`);
    return (
      paths.some((path) => settings.test(path) && !path.endsWith('ignore')) ||
      keys.some((key) => manifests.includes(`"${key}`))
    );
  });
  const forVue = vueCommands(paths, read, []);
  const hasOthers = paths.some(
    (path) => /^tsconfig.*\.json$/.test(nameOf(path)) && !forVue.some((it) => it.includes(path)),
  );
  return [
    ...linters.map((name, index) => ({
      id: index === 0 && name !== 'stylelint' ? 'LINT' : name.toUpperCase(),
      name: LINTERS[name],
      tool: { name },
      isLinter: true,
    })),
    ...(hasOthers
      ? [{ id: 'TYPES', name: 'TypeScript', tool: { name: 'typescript' as const }, isLinter: false }]
      : []),
    ...forVue.map((command, index) => ({
      id: `VUE_TYPES${index > 0 ? `_${index + 1}` : ''}`,
      name: `vue-tsc on ${command[2]}`,
      tool: { command, format: 'lines' as const },
      isLinter: false,
    })),
  ];
}

/** A linter's errors and its warnings are two rules, unless the team allows no warning. */
function rulesOf({ id, tool, isLinter }: Candidate, hasLevels: boolean, isClean: boolean): object[] {
  const errors = isClean ? { severity: 'blocker' } : { debtScore: 2, severity: 'error' };
  if (!hasLevels) return [{ id, title: isLinter ? 'Lint finding' : 'Type error', tool, ...errors }];
  return [
    { id, title: 'Lint error', tool, level: 'error', ...errors },
    { id: `${id}_DEBT`, title: 'Lint warning', debtScore: 1, tool, level: 'warning' },
  ];
}

/** How another revision gets the generated files that a tool reads. */
function settleGenerated(
  { paths, read }: Files,
  generated: ToolSurvey['generated'],
): { keys: ToolConfig; note: string } {
  const has = (name: string): boolean => paths.includes(name);
  const manager = has('pnpm-lock.yaml')
    ? 'pnpm'
    : has('yarn.lock')
      ? 'yarn'
      : has('bun.lock')
        ? 'bun'
        : 'npm';
  const { scripts = {} } = JSON.parse(read('package.json') ?? '{}') as { scripts?: Record<string, string> };
  const stepFor = (source: string): string | undefined => {
    const wanted = isScript(source) ? /^(typecheck|build)$/ : /(^|:)(generate|codegen|gen)(:|$)/;
    const script = Object.keys(scripts).find((name) => wanted.test(name));
    if (script) return `${manager} run ${script}`;
    if (source.endsWith('.prisma')) return `npx --no prisma generate --schema '${source}'`;
    return scripts.postinstall && !isScript(source) ? `${manager} install` : undefined;
  };
  const steps = generated.map(({ source }) => stepFor(source));
  const reads = `It reads ${generated[0]?.path}, which git ignores.`;
  if (steps.includes(undefined))
    return {
      keys: { prepareWhen: [] },
      note: `${reads} No script was found that makes it, so the base gets today's. Set "prepare" and "prepareWhen" to give it its own.`,
    };
  const line = [...new Set([`${manager} install`, ...steps])].join(' && ');
  const globs = generated.map(({ source, project }) =>
    isScript(source) ? inFolder(project, '**') : `**/*${extensionOf(source) || nameOf(source)}`,
  );
  return {
    keys: { prepare: ['sh', '-c', line], prepareWhen: [...new Set(globs)] },
    note: `${reads} When its sources change, \`${line}\` makes it for the base.`,
  };
}

function repeatedBy({ tool: { name } }: Candidate, { paths, read }: Files, survey: ToolSurvey): string[] {
  const settings =
    name && name !== 'eslint'
      ? paths
          .filter((path) => TOOLS[name].settings.test(path))
          .map(read)
          .join()
      : '';
  const known = [
    ...survey.checks,
    ...survey.findings.map(({ code = '' }) => nameOf(code)),
    ...(ON_BY_DEFAULT[name ?? ''] ?? []),
  ];
  const isOn = (check: string): boolean => {
    const setting = new RegExp(`\\b${check}['"]?\\s*:[\\s['"]*(\\w+)`).exec(settings)?.[1];
    return setting ? !/^(off|0|null|false|allow)$/.test(setting) : known.includes(check);
  };
  return Object.keys(SAME_CHECKS).filter(
    (id) =>
      !WIDER_THAN_LINTERS.includes(id) && SAME_CHECKS[id]?.some((it) => it !== 'no-deprecated' && isOn(it)),
  );
}

function toTried(
  candidate: Candidate,
  files: Files,
  survey: ToolSurvey,
  exclude: string[],
  hasLevels: boolean,
): TriedTool {
  const isExcluded = including(exclude);
  const counted = survey.findings.filter(({ path }) => !isExcluded(path));
  const errors = counted.filter(({ rule }) => rule === candidate.id).length;
  const noun = candidate.isLinter && !hasLevels ? 'finding' : 'error';
  // A blocker needs no base, and so none of its generated files.
  const settled =
    survey.generated.length > 0 && (errors > 0 || hasLevels) && settleGenerated(files, survey.generated);
  const passedOver = survey.judged.find((path) => exclude.length > 0 && isExcluded(path));
  const isOfPresets = including([PRESET_FILES]);
  const others = survey.judged.filter((path) => !isOfPresets(path) && !isExcluded(path));
  const notes = [
    errors === 0
      ? `It reports no ${noun}, and from now on any ${noun} fails the gate.`
      : `It reports ${plural(errors, noun)}. Old ones may stay, and a new one fails the gate.`,
    hasLevels && `Warnings count as debt, and it reports ${counted.length - errors || 'none'}.`,
    settled && settled.note,
    passedOver && `The config excludes files that it judges, such as ${passedOver}.`,
  ];
  return {
    ...candidate,
    rules: rulesOf(
      { ...candidate, tool: { ...candidate.tool, ...(settled && settled.keys) } },
      hasLevels,
      errors === 0,
    ),
    notes: notes.filter((it) => typeof it === 'string'),
    include: others.map((path) => `**/*${extensionOf(path)}`),
    repeated: candidate.isLinter ? repeatedBy(candidate, files, survey) : [],
  };
}

/** `exclude` is that of the config which is about to be written. The results are cached for its first run. */
export async function tryTools(files: Files, exclude: string[]): Promise<TriedTool[]> {
  const { root } = files;
  const candidates = candidatesIn(files);
  if (candidates.length === 0) return [];
  const allowsWarnings = !/max-?warnings"?[=: ]+0\b|deny-warnings|error-on-warnings/i.test(
    manifestTexts(files),
  );
  const hasLevels = ({ isLinter }: Candidate): boolean => isLinter && allowsWarnings;
  const toolRules = candidates.flatMap((it) => rulesOf(it, hasLevels(it), false));
  writeDebtFile(root, TRIAL.file, JSON.stringify({ include: TRIAL.include, toolRules }));
  const tried: TriedTool[] = [];
  for (const it of candidates) {
    const rule = hasLevels(it) ? [it.id, `${it.id}_DEBT`] : it.id;
    const options = { cwd: root, config: join(root, DEBT_FOLDER, TRIAL.file), rule };
    try {
      const survey = await withProgress({}, (listeners) => surveyTools(options, createHost(listeners)));
      tried.push(toTried(it, files, survey, exclude, hasLevels(it)));
    } catch (error) {
      tried.push({
        ...it,
        rules: [],
        notes: [`It has no rule, since it could not run: ${messageOf(error)}`],
        include: [],
        repeated: [],
      });
    }
  }
  return tried;
}

const CI_FILE =
  /^(\.github\/workflows\/.*|\.gitlab-ci|\.circleci\/config|(azure|bitbucket)-pipelines)\.ya?ml$/;

/** For the terminal: what each tool found, and which CI steps the gate replaces. */
export function describeTried(tried: TriedTool[], { paths, read }: Files): string[] {
  const written = tried.filter(({ rules }) => rules.length > 0);
  const words = [
    ...(written.some((it) => it.isLinter) ? ['\\w*lint'] : []),
    ...(written.some((it) => !it.isLinter) ? ['type-?check', 'check-types', 'tsc'] : []),
  ];
  const step = new RegExp(`\\b(npx|npm|pnpm|yarn|bunx?|nx|turbo)\\b.*\\b(${words.join('|')})\\b`);
  const steps = paths
    .filter((path) => CI_FILE.test(path))
    .flatMap((path) =>
      (read(path) ?? '')
        .split('\n')
        .flatMap((line, index) => (step.test(line) ? `  ${path}:${index + 1}  ${line.trim()}` : [])),
    );
  const names = new Intl.ListFormat('en').format(written.map(({ name }) => name));
  const isAngular = /"@angular\/core"/.test(read('package.json') ?? '');
  return [
    ...tried.map(({ name, notes }) => `${name}: ${notes.join(' ')}`),
    ...(written.length > 0
      ? [
          '',
          `Once the gate runs in CI, you can drop the steps that only run ${names}.${steps.length > 0 ? ' Look at:' : ''}`,
          ...steps,
        ]
      : []),
    ...(written.length > 0 && isAngular
      ? ["Keep the build, since only Angular's compiler checks templates."]
      : []),
  ];
}
