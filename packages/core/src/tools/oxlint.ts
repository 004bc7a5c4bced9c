import { disableComments } from './comments';
import { undefinedNames } from './facts';
import { withOperands } from './operands';
import { readSarif } from './read-sarif';
import type { CommandTool } from './tool';
import { WEB_FILES } from './web-files';

/** What oxlint reports without a rule, such as a syntax error or a plugin's crash. */
const NO_RULE = 'OXL0001';
const BAD_TSCONFIG = 'typescript(tsconfig-error)';
const WITH_VALUE =
  /^(-[cADW]|--(config|tsconfig|allow|deny|warn|ignore-(path|pattern)|max-warnings|threads))$/;

export const oxlint: CommandTool = {
  package: 'oxlint',
  runner: 'command',
  reach: 'dependencies',
  seesPackages: /type-?(aware|check)/i,
  reads: WEB_FILES,
  unknownIn: /jsPlugins/,
  args: (own, folders = []) => ['--format=sarif', ...withOperands(own, WITH_VALUE, folders)],
  read({ stdout }) {
    const { findings } = readSarif(stdout);
    const rejected = findings.find(({ code }) => code === BAD_TSCONFIG);
    if (rejected) throw new Error(`it rejects ${rejected.path}, so its rules that need types do not run`);
    return {
      // `eslint(no-debugger)` and `react(jsx-key)` become the names that a config gives them.
      findings: findings.map(({ code, ...rest }) => ({
        ...rest,
        code: code?.replace(/^(?:eslint-plugin-)?(.+)\((.+)\)$/, '$1/$2').replace(/^eslint\//, ''),
        isFatal: code === NO_RULE && !rest.message?.startsWith('Unused '),
      })),
      // Its report says code points, but the numbers are bytes.
      columns: 'bytes',
    };
  },
  judges: { args: (judging) => ['--debug=files', ...judging], read: (stdout) => stdout.split(/\r?\n/) },
  refuses: /^--(init|silent|lsp)$/,
  allowEmpty: '--no-error-on-unmatched-pattern',
  comments: disableComments('(?:es|ox)lint'),
  facts: undefinedNames('no-undef'),
  settings: /(^|\/)(\.oxlintrc\.jsonc?|oxlint\.config\.[cm]?[jt]s|\.eslintignore)$/,
  readsTsconfigs: true,
  suppressions: /^oxlint-suppressions\.json$/,
};
