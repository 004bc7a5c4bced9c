import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Compare, DebtError } from '@nx-debt/core';
import { DEBT_FOLDER, readText } from '@nx-debt/engine';

/** Lets a command such as `nx affected -t debt` judge, and reads the report that the `debt` target leaves. */
export async function runNx(
  command: string,
  root: string,
  base: string,
): Promise<{ result: Compare; succeeded: boolean }> {
  const report = join(root, DEBT_FOLDER, 'report.json');
  rmSync(report, { force: true });
  const child = spawn(command, { shell: true, stdio: 'inherit', env: { ...process.env, NX_BASE: base } });
  const [code] = (await once(child, 'exit')) as [number | null];
  const result = JSON.parse(readText(report) ?? '{}') as Partial<Compare>;
  if (result.kind === 'compare') return { result: result as Compare, succeeded: code === 0 };
  throw new DebtError(
    `\`${command}\` ended with ${code ?? 'a signal'} and left no comparison in ${DEBT_FOLDER}/report.json. It must run \`nx affected -t debt\`.`,
  );
}
