/// <reference types="grunt" />
import { messageOf } from '@nx-debt/core';

type Task = (grunt: IGrunt, task: grunt.task.IMultiTask<unknown>) => boolean | Promise<boolean>;

/** Every Grunt run loads this file, so a task's code is loaded only when it runs. */
export function registerTasks(grunt: IGrunt): void {
  function register(name: string, description: string, load: () => Promise<Task>): void {
    grunt.registerMultiTask(name, description, function (this: grunt.task.IMultiTask<unknown>) {
      const done = this.async();
      load()
        .then((run) => run(grunt, this))
        .then(done, (error: unknown) => done(new Error(messageOf(error))));
    });
  }

  register(
    'codingpolicy',
    'Run the rules of codingpolicy.yaml files.',
    async () => (await import('./codingpolicy-task')).codingPolicyTask,
  );
  register(
    'debt',
    'Score technical debt: check, compare or walk.',
    async () => (await import('./debt-task')).debtTask,
  );
}
