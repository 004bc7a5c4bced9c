import { posix } from 'node:path';
import { pathFrom } from '@nx-debt/engine';
import { runReport } from '../run-report';
import { debtOptions } from './debt-options';
import { type TargetFiles, targetDests, targetFiles } from './target-files';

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

/** The options on Grunt's command line. `option.keys()` would list them, but only from Grunt 1.3 on. */
function commandLine(grunt: IGrunt): [string, unknown][] {
  const names = (grunt.option as unknown as { flags(): string[] })
    .flags()
    .map((flag) => flag.replace(/^--(no-)?|=.*/gs, ''));
  // `--base` is Grunt's own flag.
  return names.filter((name) => name !== 'base').map((name) => [name, grunt.option(name)]);
}

/** Makes one report for each `dest`, of the files that go with it. */
export async function debtTask(grunt: IGrunt, task: grunt.task.IMultiTask<unknown>): Promise<boolean> {
  const [command, options] = debtOptions(Object.entries(task.options({})), commandLine(grunt));
  const isOverridden = grunt.option('output') !== undefined;
  const outputs = targetDests(task).map((dest) => (isOverridden ? options.output : (dest ?? options.output)));
  const files = targetFiles(task);
  let passed = true;
  for (const output of new Set(outputs.length > 0 ? outputs : [options.output])) {
    const filter =
      files &&
      fileFilter(
        grunt,
        files.filter((_, index) => outputs[index] === output),
      );
    const gate = await runReport(command, { ...options, output, filter, dryRun: grunt.option('no-write') });
    passed &&= gate.passed;
  }
  return passed;
}
