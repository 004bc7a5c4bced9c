/** Chooses between what `npm test` runs on every push, and what `npm run test:all` runs before a release. */
export const quickOrAll = <T>(quick: T, all: T): T => (process.env.DEBT_TEST_ALL ? all : quick);

/** A test that only `npm run test:all` runs. It must not be the only guard of a verdict. */
export const slowIt: jest.It = quickOrAll(it.skip, it);
