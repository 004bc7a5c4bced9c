import { extensionsOf } from '../languages';
import { disableComments } from './comments';
import { findJson, isListWith } from './find-json';
import { withOperands, withoutOperands } from './operands';
import type { CommandTool, ToolFinding } from './tool';
import { WEB_FILES } from './web-files';

interface Result {
  source: string;
  ignored?: boolean;
  warnings: (Omit<ToolFinding, 'path'> & { rule: string; text: string; severity: string })[];
  invalidOptionWarnings?: { text: string }[];
}

const WITH_VALUE =
  /^(-[ci]|--(config(-basedir)?|cache-(location|strategy)|custom-syntax|ignore-(path|pattern)|ip|max-warnings|mw|globby-options|go))$/;
const CACHE_FLAG = /^--(no-)?cache/;
const STYLESHEETS = `**/*.${extensionsOf(({ kind }) => kind === 'stylesheet')}`;

const withoutCache = (args: string[]): string[] =>
  args.filter((arg, index) => !CACHE_FLAG.test(arg) && !/^--cache-\w+$/.test(args[index - 1] ?? ''));

export const stylelint: CommandTool = {
  package: 'stylelint',
  runner: 'command',
  reach: 'project',
  seesPackages: false,
  reads: WEB_FILES,
  args: (own, folders) => [
    '--formatter=json',
    // Without a cache, it deletes the file that would be one.
    '--no-cache',
    '--cache-location=.nx-debt-no-cache',
    ...withOperands(
      withoutCache(own),
      WITH_VALUE,
      folders?.map((it) => `${it}/${STYLESHEETS}`) ?? [STYLESHEETS],
    ),
  ],
  read({ stdout, stderr }) {
    // Since version 16, the report is on stderr.
    const results = findJson<Result[]>(`${stdout}\n${stderr}`, 'JSON report', (it) =>
      isListWith(it, 'warnings'),
    );
    // A rule that is unknown or wrongly set does not run, and Stylelint goes on without it.
    const [broken] = results.flatMap(({ warnings, invalidOptionWarnings = [] }) => [
      ...invalidOptionWarnings,
      ...warnings.filter(({ text }) => text.startsWith('Unknown rule ')),
    ]);
    if (broken) throw new Error(`its config is broken: ${broken.text}`);
    return {
      files: results.filter(({ ignored }) => !ignored).map(({ source }) => source),
      findings: results.flatMap(({ source: path, warnings }) =>
        warnings.map(({ rule, text, severity, ...rest }) => ({
          ...rest,
          path,
          code: rule,
          level: severity,
          message: text.replace(` (${rule})`, ''),
          isFatal: rule === 'CssSyntaxError',
        })),
      ),
    };
  },
  fixKey: {
    name: 'fix',
    args: (judging, folder) => [
      '--print-config',
      `${folder}/any.css`,
      ...withoutOperands(judging, WITH_VALUE),
    ],
  },
  unknownIn:
    /referenceFiles|importFrom|(?<=['"\s])(@[\w-]+\/)?stylelint-(?!(config-(standard|recommended|recess-order|html|css-modules)(-\w+)?|scss|order|less|disable[\w-]*)\b(?!-))[\w-]+|(?<=plugins['"]?\s*[:=]\s*[[-]\s*['"]?)\.[^'"\s]+/,
  refuses: /^(-o|--output-file)(=|$)/,
  allowEmpty: '--allow-empty-input',
  comments: disableComments('stylelint'),
  settings: /(^|\/)(stylelint\.config\.[cm]?[jt]s|\.stylelintrc(\.\w+)?|\.stylelintignore)$/,
  manifestKeys: ['stylelint'],
  suppressions: /^stylelint-suppressions\.json$/,
};
