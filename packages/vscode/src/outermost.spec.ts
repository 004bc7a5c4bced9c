import { outermost } from './outermost';

it('keeps no folder that lies in another', () => {
  const folders = ['/code/web/apps/a', '/code/web', '/code/web-2', '/code/web/..x'].map((cwd) => ({ cwd }));
  expect(outermost(folders)).toEqual([{ cwd: '/code/web' }, { cwd: '/code/web-2' }]);
});
