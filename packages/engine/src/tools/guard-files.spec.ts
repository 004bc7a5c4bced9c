import { check, compare, repository, toolConfig } from '@nx-debt/testing';

const running = (code) =>
  repository({
    ...toolConfig({ command: ['node', 'tool.js'], format: 'lines' }),
    'tool.js': `const fs = require('fs'); ${code}`,
    'a.txt': 'old\n',
  });
const FIXES = "fs.writeFileSync('a.txt', fs.readFileSync('a.txt', 'utf8').replace('old', 'new'));";

it.each([
  ['rewrites a committed file', FIXES, {}],
  ['rewrites an edited file, and fails', `${FIXES} process.exit(1)`, { 'a.txt': 'old and edited\n' }],
  ['removes a file', "fs.rmSync('a.txt')", {}],
])('names the file when a tool %s', async (_, code, edits) => {
  await expect(check(running(code).write(edits))).rejects.toThrow('tool.js changed a.txt in the work tree');
});

it("stops before the work tree is touched if it shows in the base's copy, also the next time", async () => {
  const folder = running(FIXES).write({ 'a.txt': 'old and edited\n' });
  for (let time = 0; time < 2; time++)
    await expect(compare(folder)).rejects.toThrow('tool.js changed a.txt in a temporary copy');
  expect(folder.read('a.txt')).toBe('old and edited\n');
});

it.each([
  ['writes the same content', "fs.writeFileSync('a.txt', 'old\\n');"],
  ['rewrites its own untracked report', "fs.writeFileSync('report.txt', 'new');"],
  // Only the work tree has the marker, as only it has a user.
  ['runs while the user saves', `if (fs.existsSync('.git/user')) ${FIXES}`],
])('does not blame a tool that %s', async (_, code) => {
  const folder = running(`${code} console.log('a.txt:1: m')`).write({ '.git/user': '', 'report.txt': 'old' });
  expect((await check(folder)).score).toBe(1);
});
