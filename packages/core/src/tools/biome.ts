import { readSarif } from './read-sarif';
import type { Tool } from './tool';

export const biome: Tool = {
  package: '@biomejs/biome',
  args: (own) => ['lint', '--reporter=sarif', '--max-diagnostics=none', ...own],
  read: ({ stdout }) => ({
    findings: readSarif(stdout).findings.map((it) => ({
      ...it,
      isFatal: /^(parse|internalError)/.test(it.code ?? ''),
    })),
    columns: 'codePoints',
  }),
  allowEmpty: '--no-errors-on-unmatched',
  judgesFileAlone: true,
  settings: /(^|\/)\.?biome\.jsonc?$/,
};
