import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, cli } from '@nx-debt/testing';

// The fixtures are what the first release wrote for this workspace. They are never to be written again.
const stored = (name) => readFileSync(join(__dirname, 'fixtures/version-1', name), 'utf8');

it('merges a shard of format version 1 into a report with every field that it had', () => {
  const folder = new Folder({
    'debt.config.json':
      '{ "include": "**/*.ts", "fileRules": [{ "id": "TODO", "title": "Note", "debtScore": 2, "text": "TODO" }] }\n',
    'lib/project.json': { name: 'lib' },
    'lib/a.ts': 'run();\n// TODO\n',
    '.debt/shards/lib.json': stored('shard.json'),
  });
  const { status, stdout } = cli(folder.root, ['report', '-f', 'json']);
  // A later release warns that the shard is not its own, and scans its files again.
  const stats = { files: 1, scanned: 1, cached: 0 };
  const expected = { ...JSON.parse(stored('report.json')), warnings: expect.any(Array), stats };
  expect([status, JSON.parse(stdout)]).toMatchObject([0, expected]);
});

it('scans again the files of a version 1 shard whose rules now have another hash', () => {
  const folder = new Folder({
    'debt.config.json': { extends: 'team-rules', include: '**/*.ts' },
    'node_modules/team-rules/index.js': "module.exports = require('./rules');",
    'node_modules/team-rules/rules.js':
      "module.exports = { fileRules: [{ id: 'TODO', title: 'Note', debtScore: 3, text: 'run' }] };",
    'lib/project.json': { name: 'lib' },
    'lib/a.ts': 'run();\n// TODO\n',
    '.debt/shards/lib.json': stored('shard.json'),
  });
  expect(JSON.parse(cli(folder.root, ['report', '-f', 'json']).stdout)).toMatchObject({
    files: [{ score: 3, findings: [{ line: 1 }] }],
    warnings: [expect.stringContaining('scanned again')],
  });
});

it('scores the files that the release of a shard did not scan', () => {
  const folder = new Folder({
    'debt.config.json':
      '{ "include": "**/*.ts", "fileRules": [{ "id": "TODO", "title": "Note", "debtScore": 2, "text": "TODO" }] }\n',
    'lib/project.json': { name: 'lib' },
    'lib/a.ts': 'run();\n// TODO\n',
    'lib/.server/b.ts': '// TODO\n',
    '.debt/shards/lib.json': stored('shard.json'),
  });
  const { status, stdout } = cli(folder.root, ['report', '-f', 'json']);
  expect([status, JSON.parse(stdout).score]).toEqual([0, 4]);
});
