const { execFileSync } = require('node:child_process');
const { dirname, join } = require('node:path');

const jiti = join(dirname(require.resolve('jiti/package.json')), 'lib/jiti-cli.mjs');

/** Many tests run dist/, so it is rebuilt first if the source has changed. */
function freshBuild(...flags) {
  execFileSync(process.execPath, [jiti, 'tools/build/build-if-stale.ts', ...flags], {
    cwd: join(__dirname, '../..'),
    stdio: 'inherit',
  });
}

module.exports = Object.assign(() => freshBuild(), { withDeclarations: () => freshBuild('--declarations') });
