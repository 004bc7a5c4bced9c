import { Folder } from '@nx-debt/testing';
import { parseNxCommand } from '../nx-command';
import { DEBT_EXECUTOR, coverageOf } from './coverage';

const debt = { debt: { executor: DEBT_EXECUTOR } };
/** In `scripted`, a package script has the target's name. Only another plugin knows `gradle`. */
const NODES = {
  shop: { root: 'apps/shop', targets: debt },
  ui: { root: './libs/ui/', targets: debt },
  scripted: { root: 'libs/scripted', targets: { debt: { executor: 'nx:run-script' } } },
  gradle: { root: 'apps/shop/gradle' },
};
/** `workspace` stands for the files outside all projects. */
const NAMES = [...Object.keys(NODES), 'workspace'];
const { root } = new Folder({
  'apps/shop/project.json': { name: 'shop' },
  'libs/ui/project.json': { name: 'ui' },
  'libs/scripted/project.json': { name: 'scripted' },
});

function coverage(args: string, tasks: string[], isWhole = true, dependencies = {}) {
  const nodes = Object.fromEntries(Object.entries(NODES).map(([name, data]) => [name, { name, data }]));
  const graph = { nodes, dependencies } as never;
  return coverageOf({
    root,
    graph,
    command: parseNxCommand(args.split(' ')),
    tasks: new Set(tasks),
    isWhole,
  });
}

it.each([
  ['run-many -t debt', ['shop', 'ui'], 'shop ui scripted gradle workspace'],
  ['run-many -t debt --exclude ui,gradle', ['shop'], 'shop scripted workspace'],
  ['run-many -t debt -p ui', ['ui'], 'ui'],
  ['affected -t debt', ['ui'], 'shop ui scripted gradle workspace'],
  ['affected -t debt --exclude shop', [], 'ui scripted gradle workspace'],
  ['affected -t debt --files libs/scripted/a.ts,top.ts', [], 'scripted workspace'],
  ['affected -t debt --stdin', ['ui'], 'ui scripted gradle workspace'],
])('covers with `nx %s` and tasks for %j: %s', (args, tasks, names) => {
  expect(NAMES.filter(coverage(args, tasks).selects).join(' ')).toBe(names);
});

it.each([
  ['run-many -t audit', ['shop', 'ui'], 'shop ui'],
  ['run-many -t audit', ['shop', 'ui', 'scripted'], 'shop ui scripted gradle workspace'],
  ['affected -t audit', ['ui'], 'ui gradle workspace'],
  ['run ui:debt', ['shop', 'ui', 'scripted'], 'shop ui scripted'],
])('covers only what it was asked for with `nx %s` and tasks for %j: %s', (args, tasks, names) => {
  expect(NAMES.filter(coverage(args, tasks, false).selects).join(' ')).toBe(names);
});

it('gates each project by itself, also one that only another plugin knows', () => {
  const gated = coverage('affected -t debt', ['ui']).projectsFor('compare');
  expect(gated.map(({ name }) => name)).toEqual(['shop', 'ui', 'scripted', 'gradle']);
});

it('scores every project, and counts dependents only where there are some', () => {
  const ui = (dependencies) => coverage('run-many -t debt', [], true, dependencies).projectsFor('check')[1];
  expect(ui({})).toMatchObject({ name: 'ui', root: 'libs/ui' });
  expect(ui({}).dependents).toBeUndefined();
  expect(ui({ shop: [{ source: 'shop', target: 'ui', type: 'static' }] }).dependents).toBe(1);
});
