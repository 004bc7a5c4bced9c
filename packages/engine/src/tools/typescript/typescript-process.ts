// The process in which the user's own TypeScript checks projects. It is killed like any other tool.
import { text } from 'node:stream/consumers';
import { DebtError } from '@nx-debt/core';
import { checkProject } from './check-project';
import { classicCompiler } from './compile-classic';
import { nativeCompiler } from './compile-native';
import type { CheckRequest } from './protocol';

async function main(): Promise<void> {
  const { typescript, projects } = JSON.parse(await text(process.stdin)) as CheckRequest;
  const { folder, version } = typescript;
  const compile = parseInt(version) < 7 ? classicCompiler(folder) : await nativeCompiler(folder, version);
  console.log(JSON.stringify(projects.map((project) => checkProject(compile, project))));
}

main().catch((error: unknown) => {
  console.error(error instanceof DebtError ? error.message : error);
  process.exitCode = 2;
});
