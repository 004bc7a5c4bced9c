import { inFolder } from '@nx-debt/core';
import { DEBT_FOLDER } from '@nx-debt/engine';
import type { PackageManager } from './package-manager';

/** In `.debt/`. */
export const CODE_QUALITY = 'gl-code-quality-report.json';

export interface Setting {
  /** The workspace from the top of the repository. */
  prefix: string;
  defaultBranch: string;
  node: number;
  manager: PackageManager;
}

/** JSON's strings are YAML's too. */
const quoted = (text: string): string =>
  /^[a-z.][\w./-]*$/i.test(text) && !/^(true|false|null|\.\d.*)$/i.test(text) ? text : JSON.stringify(text);
const forShell = (text: string): string =>
  /^\w[\w./-]*$/.test(text) ? text : `'./${text.replaceAll("'", `'\\''`)}'`;

/** Only the runs of one pull request share a group: two at once could each create a comment. */
export const githubWorkflow = ({ prefix, defaultBranch, node, manager }: Setting): string => `name: Debt
on:
  pull_request:
  merge_group:
  push: { branches: [${quoted(defaultBranch)}] }
permissions: { contents: read, pull-requests: write }
concurrency:
  group: debt-\${{ github.event.number || github.run_id }}
  cancel-in-progress: true
jobs:
  debt:
    runs-on: ubuntu-latest${prefix && `\n    defaults: { run: { working-directory: ${quoted(prefix)} } }`}
    steps:
      - uses: actions/checkout@v5
      - uses: actions/setup-node@v6
        with: { node-version: ${node} }
      - uses: actions/cache@v5
        with: { path: ${quoted(inFolder(prefix, `${DEBT_FOLDER}/cache`))}, key: 'debt-\${{ github.sha }}', restore-keys: debt- }
${manager.install.map((step) => `      - run: ${step}`).join('\n')}
      - run: ${manager.exec} nx-debt ci
        env: { GITHUB_TOKEN: '\${{ github.token }}' }
`;

export const gitlabWorkflow = ({ prefix, node, manager }: Setting): string => `debt:
  image: node:${node}
  rules:
    - if: $CI_PIPELINE_SOURCE == "merge_request_event"
    - if: $CI_COMMIT_BRANCH == $CI_DEFAULT_BRANCH
  # Two runs at once could each create a comment.
  resource_group: debt-$CI_COMMIT_REF_SLUG
  cache:
    key: debt-$CI_COMMIT_REF_SLUG
    fallback_keys: [debt-$CI_DEFAULT_BRANCH]
    unprotect: true
    when: always
    paths: [${quoted(inFolder(prefix, `${DEBT_FOLDER}/cache`))}]
  script:${prefix && `\n    - ${JSON.stringify(`cd ${forShell(prefix)}`)}`}
${manager.install.map((step) => `    - ${step}`).join('\n')}
    - ${manager.exec} nx-debt ci
  artifacts:
    reports: { codequality: ${quoted(inFolder(prefix, `${DEBT_FOLDER}/${CODE_QUALITY}`))} }
`;
