const { mkdtempSync, readdirSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
// On Windows npm is a batch file, which Node does not start by itself.
const spawn = require('cross-spawn');

/** Packs the current build once for all end-to-end tests. */
module.exports = () => {
  require('../../tools/testing/fresh-build.cjs').withDeclarations();
  const folder = mkdtempSync(join(tmpdir(), 'debt-pack-'));
  const { status, error, stderr } = spawn.sync(
    'npm',
    ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder],
    {
      cwd: join(__dirname, '../..'),
    },
  );
  if (status !== 0) throw error ?? new Error(`npm pack failed: ${stderr}`);
  process.env.DEBT_TARBALL = join(folder, readdirSync(folder)[0]);
};
