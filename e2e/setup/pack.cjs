const { execFileSync } = require('node:child_process');
const { mkdtempSync, readdirSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');

/** Packs the current build once for all end-to-end tests. */
module.exports = () => {
  require('../../tools/testing/fresh-build.cjs').withDeclarations();
  const folder = mkdtempSync(join(tmpdir(), 'debt-pack-'));
  execFileSync('npm', ['pack', '--ignore-scripts', '--silent', '--pack-destination', folder], {
    cwd: join(__dirname, '../..'),
  });
  process.env.DEBT_TARBALL = join(folder, readdirSync(folder)[0]);
};
