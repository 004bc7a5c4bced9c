import { OWN_REASON, disableComments } from './comments';
import { undefinedNames } from './facts';
import type { ESLintMessage } from '../match/helper-types';
import { operandsIn } from './operands';
import type { Reported, Tool } from './tool';
import { WEB_FILES } from './web-files';

const WITH_VALUE =
  /^(-c|--(config|env|ext|flag|global|parser(-options)?|plugin|rule|rulesdir|ignore-(path|pattern)|max-warnings|concurrency|cache-(file|location|strategy)|resolve-plugins-relative-to|report-unused-(disable-directives-severity|inline-configs)))$/;

export const eslintOperands = (args: string[]): string[] => operandsIn(args, WITH_VALUE);

export const eslintFindings = (path: string, messages: ESLintMessage[]): Reported[] =>
  messages.map(({ ruleId, fatal, fix, ...rest }) => ({
    ...rest,
    path,
    code: ruleId ?? (fatal ? 'parse' : 'directive'),
    level: rest.severity > 1 ? 'error' : 'warning',
    isFatal: fatal,
    fixable: fix && true,
  }));

export const eslint: Tool = {
  package: 'eslint',
  runner: 'eslint',
  reach: 'dependencies',
  reads: WEB_FILES,
  comments: [
    ...disableComments('eslint'),
    // These set a rule, or say that a name is defined or used.
    { pattern: /\/\*\s*eslint\s([^]*?)\*\//g, scope: 'file' },
    {
      pattern: /\/\*\s*(?:globals?|eslint-env|exported)\s[^]*?\*\//g,
      scope: 'file',
      codes: ['no-undef', 'no-global-assign', 'no-unused-vars'],
      reason: OWN_REASON,
    },
  ],
  facts: undefinedNames('no-undef'),
  settings:
    /(^|\/)(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?|\.eslintignore|eslint-local-rules\.\w+)$|^tools\/eslint-rules\//,
  manifestKeys: ['eslintConfig', 'eslintIgnore'],
  suppressions: /^eslint-suppressions\.json$/,
  // For @rushstack/eslint-patch and eslint-seatbelt.
  env: { ESLINT_BULK_ENABLE: 'false', SEATBELT_DISABLE: '1' },
  baselines: /^\.?eslint(rc)?[-_.]todo\b/,
  refuses: /^(-o|--(output-file|init))(=|$)/,
  // Settings that read files by themselves.
  unknownIn: /(?<=['"])(node:)?(fs|fs-extra|child_process|requireindex|(fast-)?glob|(tiny)?globby)(?=[/'"])/,
  readsTsconfigs: true,
};
