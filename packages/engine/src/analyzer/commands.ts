import type { Check, Compare, Walk } from '@nx-debt/core';
import type {
  AnalyzerOptions,
  CheckOptions,
  CommonOptions,
  CompareOptions,
  Embedder,
  WalkOptions,
} from '../options';
import type { Workspace } from '../workspace/workspace';
import type { WorkspaceAnalyzer } from './workspace-analyzer';

/** Opens an analyzer, makes one call, and closes it. */
type Command<Options, Result> = (options: Options, host: Embedder) => Promise<Result>;

/** The engine loads on first use, so that Nx does not wait for it while it builds the project graph. */
export const openAnalyzer = async (options: AnalyzerOptions, host: Embedder): Promise<WorkspaceAnalyzer> =>
  new (await import('./workspace-analyzer')).WorkspaceAnalyzer(options, host);

function oneCall<Options extends CommonOptions, Result>(
  call: (analyzer: WorkspaceAnalyzer, options: Options) => Promise<Result>,
  fixed: CommonOptions = {},
): Command<Options, Result> {
  return async (options, host) => {
    const analyzer = await openAnalyzer({ ...options, ...fixed }, host);
    return call(analyzer, { ...options, ...fixed }).finally(() => analyzer.close());
  };
}

/** A command whose code loads on first use, since start-up is most of a warm run. */
const lazy = <Options extends CommonOptions, Result>(
  load: () => Promise<(workspace: Workspace, options: Options) => Promise<Result>>,
  fixed?: CommonOptions,
): Command<Options, Result> =>
  oneCall(
    (analyzer, options: Options) =>
      analyzer.run(options, async (workspace) => (await load())(workspace, options)),
    fixed,
  );

export const check = oneCall<CheckOptions, Check>((analyzer, options) => analyzer.check(options));
export const compare = oneCall<CompareOptions, Compare>((analyzer, options) => analyzer.compare(options));
export const walk = oneCall<WalkOptions, Walk>((analyzer, options) => analyzer.walk(options));
export const fix = lazy(async () => (await import('../commands/fix/fix')).fix);
export const listRevisions = lazy(async () => (await import('../commands/walk/walk')).listRevisions);
export const describeConfig = lazy(
  async () => (await import('../commands/inspect/describe-config')).describeConfig,
);
export const surveyTools = lazy(async () => (await import('../commands/inspect/survey-tools')).surveyTools);
export const testRules = lazy(async () => (await import('../commands/inspect/test-rules')).testRules);
export const writeShards = lazy(async () => (await import('../commands/shards/write-shards')).writeShards);
export const checkWithShards = lazy(
  async () => (await import('../commands/shards/with-shards')).checkWithShards,
);
export const compareWithShards = lazy<CompareOptions, Compare>(
  async () => (await import('../commands/shards/with-shards')).compareWithShards,
);
// Only shards may answer here, so that a missing or stale one is noticed.
export const mergeShards = lazy(async () => (await import('../commands/shards/merge-shards')).mergeShards, {
  cache: false,
});
// The guards held when the result was made, and one of them asks the remote.
export const readPageDetails = lazy(
  async () => (await import('../commands/inspect/page-details')).readPageDetails,
  {
    requireBranch: undefined,
    requireClean: false,
    requireUpToDate: false,
  },
);
