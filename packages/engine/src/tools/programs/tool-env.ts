import { delimiter, join } from 'node:path';
import { TOOLS, type Tool } from '@nx-debt/core';
import { foldersUp } from '../../files';
import { withoutRepository } from '../../checkout/tree-repository';

/** Colour would spoil a report, and the others tie a process to the Nx run around it. */
const DROPPED = /^(FORCE_COLOR|CLICOLOR_FORCE|INIT_CWD|NX_(TASK_|FORCE_REUSE|WORKSPACE_|INVOCATION|DEBT_))/;

/** A command may start any of the tools, so each run gets the variables of all. */
const OF_TOOLS = Object.fromEntries(
  Object.values<Tool>(TOOLS).flatMap(({ env = {} }) => Object.entries(env)),
);

/** The environment of a tool that runs in `cwd`. As in a package script, installed commands are on the PATH. */
export function toolEnv(cwd: string, isTemporary: boolean): NodeJS.ProcessEnv {
  const inherited = isTemporary ? withoutRepository(process.env) : process.env;
  const env = Object.fromEntries(Object.entries(inherited).filter(([name]) => !DROPPED.test(name)));
  const path = Object.keys(env).find((name) => /^path$/i.test(name)) ?? 'PATH';
  const bins = foldersUp(cwd).map((folder) => join(folder, 'node_modules', '.bin'));
  return { ...env, ...OF_TOOLS, [path]: [...bins, env[path] ?? ''].join(delimiter), PWD: cwd, NO_COLOR: '1' };
}
