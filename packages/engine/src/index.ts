export { findRoot } from './config/find-root';
export { DEBT_FOLDER, isFile, pathFrom, readText, writeDebtFile, writeOutput } from './files';
export type { ResolvedConfig, ResolvedRule } from './inspect/describe-config';
export type { ExampleResult, RuleTest } from './inspect/test-rules';
export type * from './options';
export { nxProjects } from './workspace/nx-projects';
export type { ConfigInputs } from './shards/project-inputs';

/** Each operation loads on first use, since start-up is most of a warm run. */
function lazy<Module, Name extends keyof Module>(load: () => Promise<Module>, name: Name): Module[Name] {
  const call = async (...args: unknown[]): Promise<unknown> =>
    ((await load())[name] as (...args: unknown[]) => unknown)(...args);
  return call as Module[Name];
}

export const check = lazy(() => import('./check/check'), 'check');
export const compare = lazy(() => import('./compare/compare'), 'compare');
export const walk = lazy(() => import('./walk/walk'), 'walk');
export const listRevisions = lazy(() => import('./walk/walk'), 'listRevisions');
export const readChurn = lazy(() => import('./git/churn'), 'readChurn');
export const listPaths = lazy(() => import('./source/work-tree'), 'listPaths');
export const describeConfig = lazy(() => import('./inspect/describe-config'), 'describeConfig');
export const testRules = lazy(() => import('./inspect/test-rules'), 'testRules');
export const writeShards = lazy(() => import('./shards/write-shards'), 'writeShards');
export const mergeShards = lazy(() => import('./shards/merge-shards'), 'mergeShards');
export const checkWithShards = lazy(() => import('./shards/check-with-shards'), 'checkWithShards');
export const readConfigInputs = lazy(() => import('./shards/project-inputs'), 'readConfigInputs');
