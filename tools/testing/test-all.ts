/** Chooses between what `npm test` runs on every push, and what `npm run test:all` runs before a release. */
export const quickOrAll = <T>(quick: T, all: T): T => (process.env.DEBT_TEST_ALL ? all : quick);
