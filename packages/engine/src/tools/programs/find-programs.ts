import { join } from 'node:path';
import { type CommandTool, TOOLS, folderOf, isInside } from '@nx-debt/core';
import { foldersFrom } from '../../projects/reach/project-files';
import type { JobContext, ToolGroup } from '../job';
import { commandProgram } from './command-program';
import { findInstalled } from './installed';
import { namedProgram, notInstalled } from './named-program';
import type { Program } from './program';

/** The program that judges a folder, and where it starts. Folders that get the same object can share a run. */
export interface ProgramInFolder {
  program: Program;
  cwd: string;
}

/**
 * Returns the program for a project's folder. A command starts there. A named tool finds the configs of the folders below it,
 * so it starts in the debt config's folder, unless only the project has a config or has an installation of its own.
 * `projects` are today's.
 */
export function findPrograms(
  { root, settingsFrom }: JobContext,
  group: ToolGroup,
  projects: string[],
): (folder: string) => ProgramInFolder | undefined {
  const { tool, folder: home } = group;
  const known = new Map<string, ProgramInFolder>();
  const place = (cwd: string, make: () => Program): ProgramInFolder => {
    if (!known.has(cwd)) known.set(cwd, { program: make(), cwd });
    return known.get(cwd) as ProgramInFolder;
  };
  const { name, args = [] } = tool;
  if (!name) return (folder) => place(folder, () => commandProgram(tool, settingsFrom.folder, folder));

  const record = TOOLS[name] as CommandTool;
  const installedIn = (folder: string): ReturnType<typeof findInstalled> =>
    findInstalled(record.package, join(root, folder));
  const atHome = installedIn(home);
  const any = atHome ?? projects.map(installedIn).find(Boolean);
  if (!any) throw notInstalled(name, record, args);
  const configured = new Set(
    [...settingsFrom.source.entries.keys()].filter((path) => record.settings.test(path)).map(folderOf),
  );
  const isConfigured = (folder: string): boolean => foldersFrom(folder).some((it) => configured.has(it));
  // The user's arguments may be paths from the debt config's folder.
  const mayMove = args.every((arg) => /^--[\w-]+$/.test(arg));
  return (folder) => {
    const own = installedIn(folder);
    const hasOwnSetup = own?.folder !== atHome?.folder || (isConfigured(folder) && !isConfigured(home));
    if (mayMove && hasOwnSetup && isInside(home, folder))
      return place(folder, () => namedProgram(name, record, args, own ?? any));
    const isLinted = atHome !== undefined || !mayMove || isConfigured(folder) || folder !== home;
    return isLinted ? place(home, () => namedProgram(name, record, args, any)) : undefined;
  };
}
