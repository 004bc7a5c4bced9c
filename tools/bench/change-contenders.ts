import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import type { Compare } from '@nx-debt/core';
import { remover } from './contenders';
import { type Contender, expectEqual } from './measure';
import { commitStaged, git } from './repositories';
import { presetsConfig } from './syntax-contenders';

const FILES = 2000;

/** Neither adds debt. Each takes a file's path and text, and gives the new ones. */
const CHANGES: Record<string, (path: string, text: string) => [string, string]> = {
  reformatted: (path, text) => [
    path,
    text
      .replace(/^ +/gm, '$&$&')
      .replace(/^(import .*)'(.*)';?$/gm, '$1"$2";')
      .replace(/\n?$/, '\n\n'),
  ],
  'moved with edits': (path, text) => [
    path.replace(/[^/]+$/, 'moved/$&'),
    `${text.replaceAll("from '", "from '../")}\nexport const isMoved = true;\n`,
  ],
};

/** Commits two large changes beside HEAD, and compares each with it. The work tree ends as it began. */
export function largeChanges(cli: string, cwd: string): Contender[] {
  const base = git(cwd, ['rev-parse', 'HEAD']);
  const config = presetsConfig(cli, cwd);
  const scripts = git(cwd, ['ls-files', '-z', '-t', '*.ts', '*.tsx'])
    .split('\0')
    .filter((it) => it.startsWith('H '));
  const paths = scripts
    .filter((_, index) => index % Math.max(1, Math.floor(scripts.length / FILES)) === 0)
    .slice(0, FILES)
    .map((it) => it.slice(2));
  return Object.entries(CHANGES).map(([name, change]) => {
    const written = paths.map((path) => {
      const [newPath, text] = change(path, readFileSync(join(cwd, path), 'utf8'));
      rmSync(join(cwd, path));
      mkdirSync(dirname(join(cwd, newPath)), { recursive: true });
      writeFileSync(join(cwd, newPath), text);
      return newPath;
    });
    git(cwd, ['update-index', '--add', '--remove', '-z', '--stdin'], [...paths, ...written].join('\0'));
    commitStaged(cwd);
    const head = git(cwd, ['rev-parse', 'HEAD']);
    git(cwd, ['checkout', '--quiet', '--detach', base]);
    return {
      name: `cold compare, presets, 2,000 files ${name}`,
      cwd,
      args: [
        cli,
        'compare',
        '-c',
        config,
        '--revision',
        base,
        '--head',
        head,
        '--fail-on',
        'never',
        '-f',
        'json',
      ],
      rounds: 5,
      prepare: remover(cwd, '.debt'),
      verify: (stdout) =>
        expectEqual(`The findings added to files ${name}`, (JSON.parse(stdout) as Compare).added.length, 0),
    };
  });
}
