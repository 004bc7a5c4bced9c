import { DebtError } from '@nx-debt/core';
import { codingPolicy } from '../codingpolicy/library';
import { targetFiles } from './target-files';

export function codingPolicyTask(grunt: IGrunt, task: grunt.task.IMultiTask<unknown>): boolean {
  // Grunt drops a path that does not exist, but a missing policy is an error.
  const files = targetFiles(task)?.flatMap(({ matches, named }) => [
    ...matches,
    ...named.filter((path) => !grunt.file.exists(path)),
  ]);
  if (files?.length === 0) throw new DebtError('"src" matches no policy file or folder. Correct its globs.');
  return codingPolicy(files, {
    root: grunt.option<string | undefined>('root') ?? task.options<{ root?: string }>({}).root,
    // grunt.log would take the * and _ of source code for markup.
    log: (line) => process.stdout.write(`${line}\n`),
    verbose: (file, action, message) => grunt.log.verbose.writeln(`${action} ${message}: ${file}`),
  }).passed;
}
