import type { ESLintResult } from '../match/helper-types';
import { findJson, isListWith } from './find-json';
import { hasOperands } from './operands';
import type { Tool } from './tool';

const WITH_VALUE =
  /^(-c|--(config|env|ext|global|parser(-options)?|plugin|rule|rulesdir|ignore-(path|pattern)|max-warnings|resolve-plugins-relative-to))$/;

export const eslint: Tool = {
  package: 'eslint',
  // Before version 9, it lints nothing unless it is told what.
  args: (own, major) => [
    '--format=json',
    ...own,
    ...(major < 9 && !hasOperands(own, WITH_VALUE) ? ['.'] : []),
  ],
  read({ stdout }) {
    const results = findJson<ESLintResult[]>(stdout, 'JSON report', (it) => isListWith(it, 'messages'));
    const findings = results.flatMap(({ filePath: path, messages }) =>
      messages
        // Without either, it is a remark on the run, such as that a file is ignored.
        .filter(({ ruleId, line, fatal }) => ruleId || line || fatal)
        .map(({ ruleId, fatal, ...rest }) => ({
          ...rest,
          path,
          code: ruleId ?? (fatal ? 'parse' : 'directive'),
          isFatal: fatal,
        })),
    );
    return { findings, files: results.map(({ filePath }) => filePath) };
  },
  allowEmpty: '--no-error-on-unmatched-pattern',
  settings:
    /(^|\/)(eslint\.config\.[cm]?[jt]s|\.eslintrc(\.\w+)?|\.eslintignore|eslint-local-rules\.\w+)$|^tools\/eslint-rules\//,
  manifestKeys: ['eslintConfig', 'eslintIgnore'],
  suppressions: /^eslint-suppressions\.json$/,
  readsNxGraph: true,
  namesTsconfigs: true,
};
