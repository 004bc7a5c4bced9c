import { countDependents } from './count-dependents';

it('counts each project that reaches another once, through cycles too, and leaves packages out', () => {
  const needs = { app: ['ui', 'data', 'npm:react'], ui: ['util'], data: ['util'], util: ['data'], docs: [] };
  const dependencies = Object.fromEntries(
    Object.entries(needs).map(([name, targets]) => [name, targets.map((target) => ({ target }))]),
  );
  expect(Object.fromEntries(countDependents({ nodes: needs, dependencies }))).toEqual({
    app: 0,
    ui: 1,
    data: 3,
    util: 3,
    docs: 0,
  });
});
