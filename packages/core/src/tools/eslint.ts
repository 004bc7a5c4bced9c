import { OWN_REASON, disableComments } from './comments';
import { undefinedNames } from './facts';
import type { ESLintMessage } from '../match/helper-types';
import { operandsIn } from './operands';
import type { Reach, Reported, Tool } from './tool';
import { WEB_FILES } from './web-files';

const WITH_VALUE =
  /^(-c|--(config|env|ext|flag|global|parser(-options)?|plugin|rule|rulesdir|ignore-(path|pattern)|max-warnings|concurrency|cache-(file|location|strategy)|resolve-plugins-relative-to|report-unused-(disable-directives-severity|inline-configs)))$/;

export const eslintOperands = (args: string[]): string[] => operandsIn(args, WITH_VALUE);

/** The plugins whose rules look at nothing but the file at hand, unless they are given types. */
const OWN_FILE_PLUGINS =
  /^(@typescript-eslint|@stylistic|react|react-hooks|react-refresh|jsx-a11y|testing-library|simple-import-sort|unused-imports|promise|regexp|cypress|playwright)\//;

/** How far the rules that are on for a file can see. ESLint's own have no `/` in their ids. */
export const eslintReach = (rules: string[], hasTypes: boolean): Reach =>
  !hasTypes && rules.every((id) => !id.includes('/') || OWN_FILE_PLUGINS.test(id)) ? 'file' : 'dependencies';

/** Settings that read files by themselves, or name a rule that looks for the users of a file, can see anything. */
export const eslintSeesAll = (settings: string): boolean =>
  /['"](node:)?(fs|fs-extra|child_process|requireindex|(fast-)?glob|(tiny)?globby)[/'"]|no-unused-modules/.test(
    settings,
  );

export const eslintFindings = (path: string, messages: ESLintMessage[]): Reported[] =>
  messages.map(({ ruleId, fatal, fix, ...rest }) => ({
    ...rest,
    path,
    code: ruleId ?? (fatal ? 'parse' : 'directive'),
    isFatal: fatal,
    edits: fix && [{ from: { char: fix.range[0] }, to: { char: fix.range[1] }, text: fix.text }],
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
  cacheFile: '.eslintcache',
  readsTsconfigs: true,
};
