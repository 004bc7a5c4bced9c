/** Files of dist/ that are named from outside the bundle: by package.json, by Nx, or to start a worker. */
export const entries: Record<string, string> = {
  index: 'packages/cli/src/library.ts',
  'nx-debt': 'packages/cli/src/bin/nx-debt.ts',
  'debt-collector': 'packages/cli/src/bin/debt-collector.ts',
  'codingpolicy-bin': 'packages/cli/src/bin/codingpolicy.ts',
  codingpolicy: 'packages/cli/src/codingpolicy/library.ts',
  grunt: 'packages/cli/src/grunt/register-tasks.ts',
  'rule-host': 'packages/engine/src/scan/worker/rule-host.ts',
  'rule-thread': 'packages/engine/src/scan/worker/rule-thread.ts',
  // piscina starts its threads with the file of this name beside its own code.
  worker: 'node_modules/piscina/dist/worker.js',
  'eslint-process': 'packages/engine/src/tools/eslint/eslint-process.ts',
  'typescript-process': 'packages/engine/src/tools/typescript/typescript-process.ts',
  janitor: 'packages/engine/src/checkout/janitor.ts',
  'policy-rules': 'packages/policy/src/score-policy.ts',
  plugin: 'packages/nx-plugin/src/index.ts',
  'executor-debt': 'packages/nx-plugin/src/executors/debt.ts',
  'executor-debt-scan': 'packages/nx-plugin/src/executors/debt-scan.ts',
  'generator-init': 'packages/nx-plugin/src/generators/init.ts',
  'generator-fix': 'packages/nx-plugin/src/generators/fix.ts',
  'generator-config': 'packages/nx-plugin/src/generators/config.ts',
};

/** The entries that programs import, from ESM too. */
export const libraries: string[] = ['index', 'codingpolicy'];
