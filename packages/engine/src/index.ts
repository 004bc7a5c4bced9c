export type * from './analyzer/analyzer';
export * from './analyzer/commands';
export { findRoot } from './config/find-root';
export type { PresetUse } from './config/preset-use';
export { DEBT_FOLDER, isFile, pathFrom, readText, writeDebtFile, writeOutput } from './files';
export type { Clone } from './git/clone';
export { askStatusEarly } from './git/early-status';
export type { ResolvedConfig, ResolvedRule } from './commands/inspect/describe-config';
export type { ToolSurvey } from './commands/inspect/survey-tools';
export type { ExampleResult, RuleTest } from './commands/inspect/test-rules';
export type * from './options';
export { nxProjects } from './projects/nx-projects';
export type { ConfigInputs } from './commands/shards/project-inputs';

/** Each operation loads on first use, since start-up is most of a warm run. */
function lazy<Module, Name extends keyof Module>(load: () => Promise<Module>, name: Name): Module[Name] {
  const call = async (...args: unknown[]): Promise<unknown> =>
    ((await load())[name] as (...args: unknown[]) => unknown)(...args);
  return call as Module[Name];
}

export const readPresetUse = lazy(() => import('./config/preset-use'), 'readPresetUse');
export const openClone = lazy(() => import('./git/clone'), 'openClone');
export const describeRepository = lazy(() => import('./git/clone'), 'describeRepository');
export const listPaths = lazy(() => import('./git/work-tree'), 'listPaths');
export const readConfigInputs = lazy(() => import('./commands/shards/project-inputs'), 'readConfigInputs');
