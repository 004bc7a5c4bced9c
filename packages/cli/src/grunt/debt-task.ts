import { posix } from 'node:path';
import { pathFrom } from '@nx-debt/engine';
import { runReport } from '../run-report';
import { debtOptions } from './debt-options';
import { type TargetFiles, targetFiles } from './target-files';

/** Grunt's globs found today's files. One that exists only in another revision is held against the patterns. */
function fileFilter(grunt: IGrunt, groups: TargetFiles[]): (path: string) => boolean {
  const matched = new Set(groups.flatMap(({ matches }) => matches.map((path) => pathFrom('.', path))));
  const lists = groups.map(({ patterns, named }) => {
    const folders = named.filter((path) => grunt.file.isDir(path));
    return { folders, patterns: patterns.map((it) => (folders.includes(it) ? posix.join(it, '**') : it)) };
  });
  return (path) =>
    matched.has(path) ||
    lists.some(
      ({ folders, patterns }) =>
        (folders.length > 0 || !grunt.file.exists(path)) && grunt.file.isMatch(patterns, path),
    );
}

export async function debtTask(grunt: IGrunt, task: grunt.task.IMultiTask<unknown>): Promise<boolean> {
  // `--base` is Grunt's own flag.
  const flags = (grunt.option as unknown as { keys(): string[] }).keys().filter((name) => name !== 'base');
  const [command, options] = debtOptions(
    Object.entries(task.options({})),
    flags.map((name) => [name, grunt.option(name)]),
  );
  const groups = targetFiles(task);
  return (await runReport(command, { ...options, filter: groups && fileFilter(grunt, groups) })).passed;
}
