import { disableComments } from './comments';
import { findJson, isListWith } from './find-json';
import { withOperands } from './operands';
import type { CommandTool, ToolFinding } from './tool';
import { WEB_FILES } from './web-files';

interface Result {
  source: string;
  warnings: (Omit<ToolFinding, 'path'> & { rule: string; text: string })[];
  invalidOptionWarnings?: { text: string }[];
}

const WITH_VALUE =
  /^(-[ci]|--(config(-basedir)?|custom-syntax|ignore-(path|pattern)|ip|max-warnings|mw|globby-options|go))$/;
const STYLESHEETS = '**/*.{css,scss,sass,less}';

export const stylelint: CommandTool = {
  package: 'stylelint',
  runner: 'command',
  reach: 'project',
  reads: WEB_FILES,
  args: (own, folders) => [
    '--formatter=json',
    ...withOperands(own, WITH_VALUE, folders?.map((it) => `${it}/${STYLESHEETS}`) ?? [STYLESHEETS]),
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
      findings: results.flatMap(({ source: path, warnings }) =>
        warnings.map(({ rule, text, ...rest }) => ({
          ...rest,
          path,
          code: rule,
          message: text.replace(` (${rule})`, ''),
          isFatal: rule === 'CssSyntaxError',
        })),
      ),
    };
  },
  allowEmpty: '--allow-empty-input',
  judgesFileAlone: true,
  comments: disableComments('stylelint'),
  settings: /(^|\/)(stylelint\.config\.[cm]?[jt]s|\.stylelintrc(\.\w+)?|\.stylelintignore)$/,
  manifestKeys: ['stylelint'],
  suppressions: /^stylelint-suppressions\.json$/,
};
