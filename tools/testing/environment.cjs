const { TestEnvironment } = require('jest-environment-node');

/** Lets tests load the built package outside jest's module sandbox, as a user's program would. */
module.exports = class extends TestEnvironment {
  async setup() {
    await super.setup();
    this.global.nativeRequire = require;
  }
};
