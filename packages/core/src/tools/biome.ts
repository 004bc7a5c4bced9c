import { withOperands } from './operands';
import { readSarif } from './read-sarif';
import type { CommandTool } from './tool';
import { WEB_FILES } from './web-files';

const WITH_VALUE = /^--(config-path|only|skip|diagnostic-level|files-max-size)$/;

export const biome: CommandTool = {
  package: '@biomejs/biome',
  runner: 'command',
  reach: 'dependencies',
  reads: WEB_FILES,
  args: (own, folders = []) => [
    'lint',
    '--reporter=sarif',
    '--max-diagnostics=none',
    ...withOperands(own, WITH_VALUE, folders),
  ],
  read: ({ stdout }) => ({
    findings: readSarif(stdout).findings.map((it) => ({
      ...it,
      isFatal: /^(parse|internalError)/.test(it.code ?? ''),
    })),
    columns: 'codePoints',
  }),
  allowEmpty: '--no-errors-on-unmatched',
  judgesFileAlone: true,
  comments: [
    { pattern: /\bbiome-ignore +([^:\n]+)/g, scope: 'next' },
    { pattern: /\bbiome-ignore-all +([^:\n]+)/g, scope: 'file' },
    { pattern: /\bbiome-ignore-start +([^:\n]+)/g, scope: 'block' },
    { pattern: /\bbiome-ignore-end +([^:\n]+)/g, scope: 'end' },
  ],
  settings: /(^|\/)\.?biome\.jsonc?$/,
};
