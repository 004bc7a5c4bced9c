import { basename, dirname, join } from 'node:path';
import { hashText } from '@nx-debt/core';
import { foldersUp, pathFrom, readText } from '../files';
import { isInstalled } from './resolve-import';
import { UNKNOWN } from './stamps';
import type { Input } from './observe/observer';

/** All that a config was made from. */
export interface Inputs {
  /** Absolute paths of local files, also of those that were looked for and not found. */
  files: string[];
  packages: string[];
  env: string[];
  /** What it used that no hash can cover, such as the clock. */
  unhashable: string[];
  /** Over what is neither a local file nor a variable: installed packages, and the listings of folders. */
  packagesHash: string;
  /** Over everything. Both hashes are equal on every machine. */
  hash: string;
}

export interface StampedInput extends Input {
  stamp: string;
}

const packageNameOf = (file: string): string =>
  /^(@[^/]+\/)?[^/]+/.exec(file.replaceAll('\\', '/').split('/node_modules/').at(-1) as string)?.[0] ?? '';

function packageVersion(file: string, versions: Map<string, string>): string {
  const end = `/node_modules/${packageNameOf(file)}`;
  const folder = foldersUp(dirname(file)).find((it) => it.replaceAll('\\', '/').endsWith(end));
  if (folder === undefined) return '';
  if (!versions.has(folder))
    versions.set(
      folder,
      /"version"\s*:\s*"([^"]*)"/.exec(readText(join(folder, 'package.json')) ?? '')?.[1] ?? '',
    );
  return versions.get(folder) as string;
}

/** `versions` remembers those of packages. */
export function summarizeInputs(inputs: StampedInput[], root: string, versions: Map<string, string>): Inputs {
  const ofKind = (kind: Input['kind']): StampedInput[] => inputs.filter((it) => it.kind === kind);
  const isLocal = ({ name }: Input): boolean => !isInstalled(`/${pathFrom(root, name)}`);
  const names = (list: Input[]): string[] => list.map(({ name }) => name);
  const stamped = ({ name, stamp }: StampedInput): string => `${basename(name)}:${stamp}`;

  const files = ofKind('file').filter(isLocal);
  const installed = ofKind('file').filter((it) => !isLocal(it));
  const env = ofKind('env').sort((a, b) => (a.name < b.name ? -1 : 1));
  const others = [
    ...ofKind('folder').map(({ name, stamp }) => `${pathFrom(root, name)}/${stamp}`),
    ...ofKind('process').flatMap((it) => (it.stamp === '' ? [] : stamped(it))),
  ];
  const packaged = installed.map((it) => packageVersion(it.name, versions) + stamped(it));
  const packagesHash = hashText([...packaged, ...others].sort().join());
  const values = `[${env.map(({ stamp }) => stamp).join()}]`;
  return {
    files: names(files),
    packages: [...new Set(names(installed).map(packageNameOf))],
    env: names(env),
    unhashable: names(inputs.filter(({ stamp }) => stamp === UNKNOWN)),
    packagesHash,
    hash: hashText(`${files.map(stamped).join()}${packagesHash}${values}`),
  };
}
