import { DebtError, inFolder } from '@nx-debt/core';
import type { ReadIn } from './package-manager';

export interface NodeVersion {
  /** A tag of Node's image, such as `22`, `22.14.0` or `lts`. Without a `file`, it is a number. */
  version: string;
  /** The file that names it, if GitHub's setup-node can read that. */
  file?: string;
}

const PLAIN = /^(?:v|lts\/(?=[a-z]))?([\d.]+|[a-z]+)(?:\/\*|\.x)?\s*$/m;
/** The files that pin a version, and where it stands in each. */
const PINS = {
  '.nvmrc': PLAIN,
  '.node-version': PLAIN,
  '.tool-versions': /^node(?:js)? +([\d.]+)\s*$/m,
  'mise.toml': /^node *= *["']([\d.]+)["']/m,
  'package.json': /"volta"\s*:\s*\{[^}]*"node"\s*:\s*"([\d.]+)"/,
};
const RANGE = /"engines"\s*:\s*\{[^}]*"node"\s*:\s*"v?([^"]*)"/;

const majorsIn = (range: string): number[] => (range.match(/(?<![\d.])\d+/g) ?? []).map(Number);

/** The running Node if the range allows it, and otherwise the newest that it starts from, or the oldest that will do. */
function chooseIn(range: string, running: number): string {
  if (/^\d+(\.\d+)*$/.test(range)) return range;
  const parts = range.split('||').map((part) => {
    const isOpen = /^\s*(>|\*|$)/.test(part);
    const [low = 0, end = isOpen ? Infinity : low + 1] = majorsIn(part.replace(/^\s*</, '0 <'));
    return { low, end };
  });
  const isAllowed = (major: number): boolean => parts.some(({ low, end }) => low <= major && major < end);
  const newest = Math.max(...parts.map(({ low }) => low));
  return String([running, Math.max(newest, 20)].find(isAllowed) ?? newest);
}

function recent(version: string, file: string): string {
  const [major = NaN, minor = Infinity] = version.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    throw new DebtError(
      `nx-debt needs Node 20.19 or later, and ${file} asks for ${version}. Raise that, or run \`nx-debt ci\` in a job of your own.`,
    );
  return /^(node|stable)$/.test(version) ? 'latest' : version;
}

/** The Node that the nearest of the folders pins, or else one that its `engines` allow, or else the running one. */
export function nodeVersion(folders: string[], read: ReadIn, running: number): NodeVersion {
  for (const folder of folders)
    for (const [name, pattern] of Object.entries(PINS)) {
      const version = pattern.exec(read(folder, name) ?? '')?.[1];
      const file = inFolder(folder, name);
      if (version) return { version: recent(version, file), file: name === 'mise.toml' ? undefined : file };
    }
  for (const folder of folders) {
    const range = RANGE.exec(read(folder, 'package.json') ?? '')?.[1];
    if (range) return { version: recent(chooseIn(range, running), inFolder(folder, 'package.json')) };
  }
  return { version: String(running) };
}
