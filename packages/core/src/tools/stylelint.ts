import { findJson, isListWith } from './find-json';
import { hasOperands } from './operands';
import type { Tool, ToolFinding } from './tool';

interface Result {
  source: string;
  warnings: (Omit<ToolFinding, 'path'> & { rule: string; text: string })[];
  invalidOptionWarnings?: { text: string }[];
}

const WITH_VALUE =
  /^(-[ci]|--(config(-basedir)?|custom-syntax|ignore-(path|pattern)|ip|max-warnings|mw|globby-options|go))$/;
const STYLESHEETS = '**/*.{css,scss,sass,less}';

export const stylelint: Tool = {
  package: 'stylelint',
  args: (own) => ['--formatter=json', ...own, ...(hasOperands(own, WITH_VALUE) ? [] : [STYLESHEETS])],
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
  settings: /(^|\/)(stylelint\.config\.[cm]?[jt]s|\.stylelintrc(\.\w+)?|\.stylelintignore)$/,
  manifestKeys: ['stylelint'],
  suppressions: /^stylelint-suppressions\.json$/,
};
