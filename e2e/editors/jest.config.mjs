import config from '../../jest.config.mjs';

/** The tests in real editors. VS Code is a large download, so `npm test` leaves them out. */
export default {
  ...config.projects.find(({ displayName }) => displayName === 'e2e'),
  displayName: 'editors',
  rootDir: '../..',
  testMatch: ['<rootDir>/e2e/editors/*.test.ts'],
  testTimeout: 900_000,
  maxWorkers: 1,
};
