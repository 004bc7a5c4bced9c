import config from './jest.config.mjs';

// Jest's workers inherit it.
globalThis.process.env.DEBT_TEST_ALL = 'true';

export default config;
