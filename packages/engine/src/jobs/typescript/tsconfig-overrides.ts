import { dirname, join } from 'node:path';
import { folderOf, toList } from '@nx-debt/core';
import { parse } from 'jsonc-parser';
import { readText } from '../../files';
import { readTexts } from '../../source/read-entries';
import type { Entry, Source } from '../../source/source';
import type { Overrides } from '../../tree/tree';
import { foldersOf } from '../../tree/tree-entries';
import type { JobContext } from '../job';
import { findInstalled } from '../tools/installed';
import { withValue } from '../settings/todays-settings';
import { checksInText } from './check-options';

const extendsOf = (text = ''): string | string[] | undefined =>
  (parse(text) as { extends?: string | string[] } | undefined)?.extends;

const differing = ({ workTree }: JobContext, source: Source, tsconfigs: string[]): Entry[] =>
  tsconfigs.flatMap((path) => {
    const own = source.entries.get(path);
    return own && own.blob !== workTree.entries.get(path)?.blob ? own : [];
  });

/** Whether a revision's tsconfigs may check code more or less strictly than today's. */
export async function hasOtherChecks(
  context: JobContext,
  source: Source,
  tsconfigs: string[],
): Promise<boolean> {
  return [...(await readTexts(context, differing(context, source, tsconfigs)))].some(
    ([{ path }, text]) => checksInText(text) !== checksInText(readText(join(context.root, path)) ?? ''),
  );
}

/** A tsconfig is each revision's own. One that came with the rule is today's, and so is an `extends` of a package that is gone. */
export async function tsconfigOverrides(
  context: JobContext,
  source: Source,
  tsconfigs: string[],
): Promise<Overrides> {
  const { root, workTree } = context;
  const folders = foldersOf(source);
  const lacking = tsconfigs.filter((path) => !source.entries.has(path) && folders.has(folderOf(path)));
  const overrides: Overrides = new Map(lacking.map((path) => [path, workTree.entries.get(path)]));
  for (const [{ path }, text] of await readTexts(context, differing(context, source, tsconfigs))) {
    const file = join(root, path);
    const packages = toList(extendsOf(text)).flatMap((it) => /^(@[^/]+\/)?[^./][^/]*/.exec(it)?.[0] ?? []);
    if (packages.some((name) => !findInstalled(name, dirname(file))))
      overrides.set(path, {
        path,
        bytes: Buffer.from(withValue(text, 'extends', extendsOf(readText(file)))),
      });
  }
  return overrides;
}
