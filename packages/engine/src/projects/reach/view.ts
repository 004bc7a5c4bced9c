import { type PathTest, isConfigPath, nameOf } from '@nx-debt/core';
import { isLockfile } from '../../checkout/lockfiles';
import { isTsconfig } from './layout';

/** What a run can see of a tree. */
export interface View {
  /** It is the same in any revision and on any machine that shows the run the same. */
  hash: string;
  /** Whether an edit of that file may alter it. */
  has: PathTest;
  /** Why it is wider than usual. */
  remark?: string;
  /** It takes a referenced project as it was built, and not from its sources. */
  readsBuilds?: boolean;
}

/** The installed packages stand for a lockfile, and no tool reads prose or a debt config to judge other files. */
export const isToolInput = (path: string): boolean =>
  !isLockfile(path) && !isConfigPath(path) && !/\.md$|^(LICEN[CS]E|CODEOWNERS)$/i.test(nameOf(path));

/** The files that a tool or a plugin of Nx looks for by name. */
export const looksLikeConfig = (path: string): boolean =>
  /^(\.|(ng-)?package\.json$|(project|nx|turbo)\.json$)|\.config\.\w+$/.test(nameOf(path)) ||
  isTsconfig(path);

export const joinViews = (views: View[]): View => ({
  hash: views.map(({ hash }) => hash).join(),
  has: (path) => views.some(({ has }) => has(path)),
  remark: views.find(({ remark }) => remark)?.remark,
  readsBuilds: views.some(({ readsBuilds }) => readsBuilds),
});
