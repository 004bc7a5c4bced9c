import { join, resolve } from 'node:path';
import { CONFIG_NAMES, messageOf } from '@nx-debt/core';
import { isFile } from '@nx-debt/engine';

/** Why findings are missing, and the file to say it on. */
export interface Problem {
  message: string;
  file?: string;
  line?: number;
}

/** An error in a config starts with its file and maybe its line. Any other goes on the root config. */
export function toProblem(error: unknown, root: string, config?: string): Problem {
  const message = messageOf(error);
  const [, path = '', line] = /^(.+?)(?::(\d+))?(?::\d+)?(?:: | and )/.exec(message) ?? [];
  if (isFile(resolve(root, path))) return { message, file: resolve(root, path), line: Number(line ?? 1) };
  return { message, file: config ?? CONFIG_NAMES.map((name) => join(root, name)).find(isFile) };
}
