import { posix } from 'node:path';
import {
  type Rule,
  appliesAt,
  byText,
  folderOf,
  including,
  isInside,
  nameOf,
  someOf,
  toList,
} from '@nx-debt/core';
import type { Tree } from '../../checkout/tree';
import { type Layout, type Tsconfig, pathAt, textsIn } from '../../projects/reach/layout';
import { foldersFrom } from '../../projects/reach/project-files';
import { viewsOf } from '../../projects/reach/views';
import type { JobContext, ToolGroup } from '../job';
import type { ProjectRequest } from './protocol';

/** Code there may be broken on purpose, or need packages that are not installed. */
const SAMPLES = /(^|\/)_*(fixture|example|template|sample)s?_*\//;

const isPlain = (path: string): boolean => nameOf(path) === 'tsconfig.json';

const ownTsconfigs = ({ tsconfigs, tree }: Layout, folder: string): Tsconfig[] =>
  [...tsconfigs.values()].filter(
    ({ path }) => tree.files.has(path) && isInside(folder, path) && nameOf(path).startsWith('tsconfig'),
  );

/** The settings that others build on. */
const basesIn = ({ tsconfigs }: Layout): Set<string> =>
  new Set([...tsconfigs.values()].flatMap(({ path, chain }) => chain.filter((it) => it !== path)));

/** The files of a tsconfig in which a rule of the group counts findings. */
const scoredIn = (
  { ruleset }: JobContext,
  { rules }: ToolGroup,
  layout: Layout,
  tsconfig: Tsconfig,
): string[] =>
  [...layout.rootsOf(tsconfig)].filter(
    (path) => layout.tree.files.has(path) && [...rules].some(({ id }) => appliesAt(ruleset, id, path)),
  );

/** Also those that this run was not asked for. */
const allRules = ({ ruleset }: JobContext): Rule[] => [
  ...new Set(ruleset.scopes.flatMap(({ rules }) => [...rules.values()])),
];

/** These also read files that the compiler cannot, and whose imports it would take for errors. */
const WIDER_COMPILERS = ['vue-tsc', 'svelte-check'];
const COMPILERS = [...WIDER_COMPILERS, 'tsc', 'tsgo', 'ngc'];

/** Whether a rule's command gives that tsconfig to one of some programs. */
const isGivenTo = ({ tool: { command = [] } = {}, draft }: Rule, path: string, programs: string[]): boolean =>
  command.some((word) => programs.includes(nameOf(word))) &&
  command.some((arg) => [path, folderOf(path)].includes(pathAt(draft.folders.tool, arg)));

/** Each project's tsconfig.json, or its other tsconfigs if it has none, with all that those refer to. */
async function ofEveryProject(context: JobContext, group: ToolGroup, layout: Layout): Promise<Tsconfig[]> {
  const { projectOf } = await viewsOf(context, layout.tree).projects();
  const own = ownTsconfigs(layout, group.folder);
  const bases = basesIn(layout);
  const isOfProject = ({ path }: Tsconfig): boolean => {
    const [folder, project] = [folderOf(path), projectOf(path)];
    const below = foldersFrom(folder).filter(
      (it) => it.length > Math.max(project.length, group.folder.length),
    );
    if (!isPlain(path))
      return below.length === 0 && !bases.has(path) && !layout.files.has(pathAt(folder, 'tsconfig.json'));
    return !below.some((it) => layout.manifestOf(it) ?? SAMPLES.test(`${nameOf(it)}/`));
  };
  const others = allRules(context);
  return layout
    .withReferences(own.filter(isOfProject))
    .filter((it) => !others.some((rule) => isGivenTo(rule, it.path, WIDER_COMPILERS)))
    .filter(
      (it) =>
        scoredIn(context, group, layout, it).length > 0 ||
        it.isBroken ||
        it.path === pathAt(group.folder, 'tsconfig.json'),
    );
}

/** The tsconfigs of a tree that a tool checks. One without files of its own stands for those that it refers to. */
export async function listTsconfigs(
  context: JobContext,
  group: ToolGroup,
  tree: Tree,
): Promise<Pick<ProjectRequest, 'tsconfig' | 'exclude'>[]> {
  const layout = await viewsOf(context, tree).layout();
  const { projects } = group.tool;
  const isNamed = including(toList(projects), group.folder);
  const named = projects
    ? [...tree.files.keys()].filter((it) => isInside(group.folder, it) && isNamed(it))
    : [];
  await layout.addTsconfigs(named);
  const read = (paths: string[]): Tsconfig[] => paths.flatMap((it) => layout.tsconfigs.get(it) ?? []);
  const isSolution = (it: Tsconfig): boolean => it.references.length > 0 && layout.rootsOf(it).size === 0;
  const all = new Set(projects ? read(named) : await ofEveryProject(context, group, layout));
  for (const it of projects ? all : [])
    if (isSolution(it)) for (const other of read(it.references)) all.add(other);
  const checked = [...all].filter((it) => !isSolution(it)).sort((a, b) => byText(a.path, b.path));

  return checked.map(({ path, files, include, exclude, options }) => {
    // One that names no files has all in its folder, also those of the projects that only take their options from it.
    const home = folderOf(path);
    const heirs = projects || files || include ? [] : checked.filter(({ chain }) => chain.includes(path));
    const theirs = heirs.map((it) => folderOf(it.path)).filter((it) => it !== home && isInside(home, it));
    const left = [...(exclude ?? textsIn(options.outDir)), ...theirs];
    return {
      tsconfig: path,
      ...(theirs.length > 0 && { exclude: left.map((it) => posix.relative(`/${home}`, `/${it}`)) }),
    };
  });
}

/** A warning if some tsconfig has files that no tool checks. `isSeen` says whether this one does. */
export async function uncheckedTsconfigs(
  context: JobContext,
  group: ToolGroup,
  tree: Tree,
  isSeen: (path: string) => boolean,
): Promise<string[]> {
  const layout = await viewsOf(context, tree).layout();
  const bases = basesIn(layout);
  const others = allRules(context).filter((it) => !group.rules.has(it));
  const isCheckedBy = (rule: Rule, path: string): boolean => {
    const { name, projects } = rule.tool ?? {};
    if (name !== 'typescript') return isGivenTo(rule, path, COMPILERS);
    return projects ? including(toList(projects), rule.draft.folders.tool)(path) : !!group.tool.projects;
  };
  const unchecked = ownTsconfigs(layout, group.folder).filter(
    (it) =>
      (!bases.has(it.path) || !!it.include?.length) &&
      !others.some((rule) => isCheckedBy(rule, it.path)) &&
      scoredIn(context, group, layout, it).some((path) => /(?<!\.d)\.[cm]?tsx?$/.test(path) && !isSeen(path)),
  );
  const paths = someOf(unchecked.map(({ path }) => path));
  return unchecked.length > 0
    ? [
        `No rule checks the types of the files in ${paths}. Name all tsconfigs in the tool's "projects", or list such files under "exclude".`,
      ]
    : [];
}
