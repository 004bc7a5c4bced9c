import { DebtError, inFolder } from '@nx-debt/core';
import { DEBT_FOLDER } from '@nx-debt/engine';
import type { NodeVersion } from './node-version';
import type { PackageManager } from './package-manager';

/** In `.debt/`. */
export const CODE_QUALITY = 'gl-code-quality-report.json';

/** Its paths are from the top of the repository, and have passed `plain`. */
export interface Setting {
  /** The workspace. */
  prefix: string;
  defaultBranch: string;
  node: NodeVersion;
  manager: PackageManager;
}

/** Hosts read `${{ … }}`, `$NAME` and wildcards in a workflow's values, some with no way to escape them. */
export function plain(name: string): string {
  if (/^[\p{L}\p{M}\p{N} _.@/-]*$/u.test(name)) return name;
  throw new DebtError(
    `--ci cannot write the name ${JSON.stringify(name)} into a workflow, where it could be read as code. Run \`nx-debt ci\` in a job of your own.`,
  );
}

/** JSON's strings are YAML's too. */
const quoted = (text: string): string =>
  /^[a-z.][\w./-]*$/i.test(text) && !/^(true|false|null|\.\d.*)$/i.test(text) ? text : JSON.stringify(text);
const enter = (folder: string): string[] =>
  folder ? [/^\w[\w./-]*$/.test(folder) ? `cd ${folder}` : `cd './${folder}'`] : [];

/** Only the runs of one pull request share a group: two at once could each create a comment. */
export function githubWorkflow({ prefix, defaultBranch, node, manager }: Setting): string {
  const step = (command: string, folder: string): string =>
    `      - run: ${command}${folder && `\n        working-directory: ${quoted(folder)}`}`;
  return `name: Debt
on:
  pull_request:
  merge_group:
  push: { branches: [${quoted(plain(defaultBranch))}] }
permissions: { contents: read, pull-requests: write }
concurrency:
  group: debt-\${{ github.event.number || github.run_id }}
  cancel-in-progress: true
jobs:
  debt:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
        with: { persist-credentials: false }
      - uses: actions/setup-node@v6
        with: { ${node.file ? `node-version-file: ${quoted(node.file)}` : `node-version: ${quoted(node.version)}`} }
      - uses: actions/cache@v5
        with: { path: ${quoted(inFolder(prefix, `${DEBT_FOLDER}/cache`))}, key: 'debt-\${{ github.sha }}', restore-keys: debt- }
${manager.install.map((command) => step(command, manager.folder)).join('\n')}
${step(`${manager.exec} nx-debt ci`, prefix)}
        env: { GITHUB_TOKEN: '\${{ github.token }}' }
`;
}

const GITLAB_START = {
  alone: `# Jobs that you add run in the same pipelines.
workflow:
  rules:
    - if: $CI_MERGE_REQUEST_IID
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
debt:`,
  included: `debt:
  # A job of this stage starts no pipeline by itself, so it joins those that your other jobs start.
  stage: .post
  needs: []
  rules:
    - if: $CI_MERGE_REQUEST_IID
    - if: $CI_COMMIT_BRANCH
  inherit: { default: [tags] }`,
};

/** The cache's key tells an unprotected branch from the default one, also if it is called `Main` or lies in a fork. */
export function gitlabWorkflow({ prefix, node, manager }: Setting, isIncluded: boolean): string {
  const script = [
    ...enter(manager.folder),
    ...manager.install,
    ...enter(prefix.slice(manager.folder.length).replace(/^\//, '')),
    `${manager.exec} nx-debt ci`,
  ];
  return `${GITLAB_START[isIncluded ? 'included' : 'alone']}
  image: node:${node.version}
  # This keeps the job's token out of the checkout.
  variables: { FF_GIT_URLS_WITHOUT_TOKENS: 'true' }
  # Two runs at once could each create a comment.
  resource_group: debt-$CI_COMMIT_REF_SLUG
  cache:
    key: debt-$CI_COMMIT_REF_PROTECTED-$CI_COMMIT_REF_SLUG
    fallback_keys: [debt-true-$CI_DEFAULT_BRANCH]
    when: always
    paths: [${quoted(inFolder(prefix, `${DEBT_FOLDER}/cache`))}]
  script:
${script.map((line) => `    - ${line}`).join('\n')}
  artifacts:
    reports: { codequality: ${quoted(inFolder(prefix, `${DEBT_FOLDER}/${CODE_QUALITY}`))} }
`;
}
