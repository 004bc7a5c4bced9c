import type { ESLintUse } from '../../scan/tasks';

/** The plugins whose rules are known to look at nothing but the file at hand, unless they are given types. */
const KNOWN =
  /^(@typescript-eslint|@stylistic|react|react-hooks|jsx-a11y|testing-library|simple-import-sort|unused-imports)\//;

/** ESLint's own rules have no `/` in their ids. Any other may follow imports, or read Nx's project graph. */
export const readsOwnFile = ({ rules, hasTypes }: ESLintUse): boolean =>
  !hasTypes && rules.every((id) => !id.includes('/') || KNOWN.test(id));
