import type { Tool } from './tool';

/** For a linter's check of undefined names: any edit of the settings that leaves the check itself alone declares one. */
export const undefinedNames = (check: string): Tool['facts'] => ({
  codes: new RegExp(`(^|/)${check}$`),
  rest: (text) =>
    text
      .split('\n')
      .filter((line) => line.includes(check))
      .join(),
});
