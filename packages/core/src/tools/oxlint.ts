import { disableComments } from './comments';
import { withOperands } from './operands';
import { readSarif } from './read-sarif';
import type { CommandTool } from './tool';
import { WEB_FILES } from './web-files';

/** What oxlint reports without a rule, such as a syntax error. */
const NO_RULE = 'OXL0001';
const WITH_VALUE =
  /^(-[cADW]|--(config|tsconfig|allow|deny|warn|ignore-(path|pattern)|max-warnings|threads))$/;

export const oxlint: CommandTool = {
  package: 'oxlint',
  runner: 'command',
  reach: 'dependencies',
  reads: WEB_FILES,
  args: (own, folders = []) => ['--format=sarif', ...withOperands(own, WITH_VALUE, folders)],
  read: ({ stdout }) => ({
    // `eslint(no-debugger)` and `react(jsx-key)` become the names that a config gives them.
    findings: readSarif(stdout).findings.map(({ code, ...rest }) => ({
      ...rest,
      code: code?.replace(/^(?:eslint-plugin-)?(.+)\((.+)\)$/, '$1/$2').replace(/^eslint\//, ''),
      isFatal: code === NO_RULE && !rest.message?.startsWith('Unused '),
    })),
    // Its report says code points, but the numbers are bytes.
    columns: 'bytes',
  }),
  allowEmpty: '--no-error-on-unmatched-pattern',
  judgesFileAlone: true,
  comments: disableComments('(?:es|ox)lint'),
  settings: /(^|\/)(\.oxlintrc\.jsonc?|oxlint\.config\.[cm]?[jt]s|\.eslintignore)$/,
  suppressions: /^oxlint-suppressions\.json$/,
};
