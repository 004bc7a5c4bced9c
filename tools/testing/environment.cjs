const { mkdtempSync, rmSync } = require('node:fs');
const { tmpdir } = require('node:os');
const { join } = require('node:path');
const { TestEnvironment } = require('jest-environment-node');

require('./shared-host.cjs');

const { NODE_EXTRA_CA_CERTS } = process.env;

module.exports = class extends TestEnvironment {
  constructor(config, context) {
    // Node reads these certificates at every start, and only the end-to-end tests reach a registry.
    delete process.env.NODE_EXTRA_CA_CERTS;
    if (NODE_EXTRA_CA_CERTS && context.testPath.includes('e2e'))
      Object.assign(process.env, { NODE_EXTRA_CA_CERTS });
    const copies = (process.env.NX_DEBT_COPIES = mkdtempSync(join(tmpdir(), 'debt-copies-')));
    super(config, context);
    this.copies = copies;
    // This lets tests load the built package outside jest's module sandbox, as a user's program would.
    this.global.nativeRequire = require;
  }

  async teardown() {
    rmSync(this.copies, { recursive: true, force: true, maxRetries: 3 });
    await super.teardown();
  }
};
