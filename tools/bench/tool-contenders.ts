import { existsSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Compare } from '@nx-debt/core';
import { remover } from './contenders';
import { type Contender, expectEqual } from './measure';
import { git } from './repositories';

const BASE = 'HEAD~10';

/**
 * A tool by itself, and a `compare` that runs it on both sides. `modules` become the repository's packages.
 * TypeScript takes part if they are the repository's own, since it needs the types.
 */
export function toolContenders(cli: string, cwd: string, modules: string): Contender[] {
  symlinkSync(modules, join(cwd, 'node_modules'), 'junction');
  writeFileSync(
    join(cwd, git(cwd, ['rev-parse', '--git-path', 'info/exclude'])),
    '/node_modules\n/tool-*.json\n',
  );
  const plain: Record<string, Omit<Contender, 'cwd'>> = {
    oxlint: { name: 'oxlint', args: [join(modules, 'oxlint/bin/oxlint'), '--format=sarif'] },
    typescript: {
      name: 'tsc',
      args: [join(modules, 'typescript/bin/tsc'), '--noEmit'],
      rounds: 3,
      skipsMemory: true,
    },
  };
  return Object.entries(plain)
    .filter(([, { args }]) => existsSync(args[0] as string))
    .flatMap(([tool, alone]): Contender[] => {
      const config = `tool-${tool}.json`;
      writeFileSync(
        join(cwd, config),
        JSON.stringify({ toolRules: [{ id: 'T', title: tool, debtScore: 1, tool }] }),
      );
      const args = [cli, 'compare', '-c', config, '--revision', BASE, '--fail-on=never', '-f', 'json'];
      let delta = NaN;
      const deltaIn = (stdout: string): number => (JSON.parse(stdout) as Compare).delta;
      return [
        { ...alone, cwd, mayFail: true },
        {
          ...alone,
          name: `cold compare with ${alone.name}`,
          cwd,
          args,
          prepare: remover(cwd, '.debt'),
          verify: (stdout) => (delta = deltaIn(stdout)),
        },
        {
          ...alone,
          name: `the same again with ${alone.name}`,
          cwd,
          args,
          verify: (stdout) => expectEqual('The delta from the cache', deltaIn(stdout), delta),
        },
      ];
    });
}
