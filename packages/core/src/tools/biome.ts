import { undefinedNames } from './facts';
import { withOperands } from './operands';
import { readSarif } from './read-sarif';
import type { CommandTool, Reported } from './tool';
import { WEB_FILES } from './web-files';

const WITH_VALUE = /^--(config-path|only|skip|diagnostic-level|files-max-size)$/;

/** A file that is too large gets the bare code `lint`. A plugin's finding has a line, and its crash has none. */
const gaveUp = ({ code = '', line }: Reported): boolean =>
  /^(parse|internalError|fs\/|lint$)/.test(code) || (code === 'plugin' && line === undefined);

function processedFiles(summary: string): string[] | undefined {
  const list = /Files processed:$(.*?)^ VERBOSE /ms.exec(summary)?.[1];
  return list === undefined ? undefined : (list.match(/(?<=^ {2}- ).*/gm) ?? []);
}

/** An editor's quick fix writes `<explanation>` there. */
const reason = /:\s*\p{L}/u;

export const biome: CommandTool = {
  package: '@biomejs/biome',
  runner: 'command',
  reach: 'dependencies',
  // The domains, the group and the rules that resolve imports or infer types.
  seesPackages:
    /"(project|types)"|nursery|no(Unresolved|Private|Deprecated)Imports|Promises|noUnnecessaryConditions/,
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
      isFatal: gaveUp(it),
    })),
    columns: 'codePoints',
  }),
  judges: {
    // `--verbose` would add remarks to the findings, so a second run with one cheap rule lists the files.
    args: (judging) => [
      ...judging.filter((arg) => !arg.startsWith('--reporter=')),
      '--reporter=summary',
      '--verbose',
      '--only=suspicious/noDebugger',
    ],
    read: processedFiles,
  },
  refuses: /^--(reporter-file|log-file|staged|changed)(=|$)/,
  allowEmpty: '--no-errors-on-unmatched',
  comments: [
    { pattern: /\bbiome-ignore +([^:\n]+)/g, scope: 'next', reason },
    { pattern: /\bbiome-ignore-all +([^:\n]+)/g, scope: 'file', reason },
    { pattern: /\bbiome-ignore-start +([^:\n]+)/g, scope: 'block', reason },
    { pattern: /\bbiome-ignore-end +([^:\n]+)/g, scope: 'end' },
  ],
  facts: undefinedNames('noUndeclaredVariables'),
  settings: /(^|\/)\.?biome\.jsonc?$/,
};
