import { OWN_REASON } from './comments';
import { readSarif } from './read-sarif';
import type { CommandTool } from './tool';

export const knip: CommandTool = {
  package: 'knip',
  runner: 'command',
  reach: 'workspace',
  args: (own) => [
    '--reporter=sarif',
    '--no-progress',
    '--no-config-hints',
    ...own.filter((arg) => arg !== '--cache'),
  ],
  read: ({ stdout, stderr }) => ({
    trouble: /^ERROR: (.*)/m.exec(stderr)?.[1],
    // The issue types as Knip's config names them: `files`, `exports`, `dependencies` and so on.
    findings: readSarif(stdout).findings.map((it) => ({ ...it, code: it.code?.replace(/^knip\//, '') })),
  }),
  comments: [{ pattern: /@(?:public|beta|alias|internal|lintignore)\b/g, scope: 'next', reason: OWN_REASON }],
  facts: {
    codes: /./,
    // Without the entry files, and without the workspaces that have nothing else.
    rest: (text) =>
      text
        .replace(/["']?\bentry["']?\s*:\s*(\[[^\]]*\]|["'].*?["'])|[\s,]/g, '')
        .replace(/["'][^"']*["']:\{\}/g, ''),
  },
  fixesFromAfar: true,
  // Its short flags can be joined, as in `-pf`.
  refuses: /^(-[dnpsu]*[fFw][a-zA-Z]*|--(format|allow-remove-files|output-file|max-show-issues))(=|$)/,
  settings: /(^|\/)(\.?knip\.jsonc?|knip(\.config)?\.[cm]?[jt]s)$/,
  manifestKeys: ['knip'],
  suppressions: /^\.?knip-suppressions.*\.json$/,
};
