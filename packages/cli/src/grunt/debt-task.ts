import { posix } from 'node:path';
import { runReport } from '../run-report';
import { debtOptions } from './debt-options';
import { targetFiles } from './target-files';

export async function debtTask(grunt: IGrunt, task: grunt.task.IMultiTask<unknown>): Promise<boolean> {
  // `--base` is Grunt's own flag.
  const flags = (grunt.option as unknown as { keys(): string[] }).keys().filter((name) => name !== 'base');
  const [command, options] = debtOptions(
    Object.entries(task.options({})),
    flags.map((name) => [name, grunt.option(name)]),
  );
  // A folder that a wildcard matched would bring back the files that `!` took out of it.
  const files = targetFiles(task)
    ?.flatMap(({ matches, named, negations }) => {
      const folders = named.filter((path) => grunt.file.isDir(path));
      return [
        ...matches,
        ...grunt.file.expand([...folders.map((folder) => posix.join(folder, '**')), ...negations]),
      ];
    })
    .filter((path) => grunt.file.isFile(path));
  return (await runReport(command, { ...options, files })).passed;
}
