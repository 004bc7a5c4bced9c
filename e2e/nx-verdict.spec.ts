import { code, places, quickOrAll } from '@nx-debt/testing';
import fc from 'fast-check';
import { bin } from './setup/install';
import {
  NX_JSON,
  PLUGIN,
  RULES,
  SET_UP,
  nx,
  nxWorkspace,
  reportOf,
  resetTo,
  scoresOf,
} from './setup/nx-workspace';

/** Folders whose files Nx treats in different ways. Only the first two have a `debt` task when they change. */
const PLACES = {
  project: 'libs/ui',
  nested: 'apps/shop/admin',
  outside: 'scripts',
  inferred: 'services/mail',
  scripted: 'packages/old',
  nxIgnored: 'libs/ui/legacy',
  ignoredInOtherCase: 'libs/ui/Coverage',
};
const note = (name) => `// TODO ${name}\n`;
const adding = (place) => ({ [`${PLACES[place]}/new.ts`]: note(place) });
const nxJson = (rest = {}) => ({
  'nx.json': { ...NX_JSON, plugins: ['./gradle.cjs', PLUGIN], ...rest },
});

let folder;
let start;
beforeAll(() => {
  folder = nxWorkspace('24', {
    ...SET_UP,
    ...nxJson(),
    ...Object.fromEntries(
      Object.entries(PLACES).map(([name, place]) => [`${place}/old.ts`, code(name) + note(`old ${name}`)]),
    ),
    '.gitignore': `${SET_UP['.gitignore']}coverage\n`,
    '.nxignore': 'libs/ui/legacy\n',
    'gradle.cjs': `exports.createNodes = ['**/build.gradle', (files) =>
      files.map((file) => [file, { projects: { 'services/mail': { name: 'mail', tags: ['jvm'] } } }])];`,
    'services/mail/build.gradle': '',
    'packages/old/package.json': { name: 'old', scripts: { debt: 'node -v' } },
  });
  // Git on macOS and Windows ignores letter case as Nx does.
  folder.git('config', 'core.ignoreCase', 'false');
  folder.write({
    'package.json': { ...JSON.parse(folder.read('package.json')), workspaces: ['packages/*'] },
  });
  start = folder.commit();
});
beforeEach(() => resetTo(folder, start));

const run = (args) => nx(folder.remove('.debt/report.json'), args);
/** The exit code, and the files in which the report has added findings. */
const verdict = (args) => [run(args).status, reportOf(folder).added.map(({ path }) => path)];

const EDITS = {
  add: (place) => folder.write(adding(place)),
  payOff: (place) => folder.write({ [`${PLACES[place]}/old.ts`]: code(place) }),
  touch: (place) => folder.write({ [`${PLACES[place]}/clean.ts`]: code(`clean${place}`) }),
  move: (place) => folder.move(`${PLACES[place]}/old.ts`, `apps/shop/${place}.ts`),
};
/** `nx-debt compare` does not know a project that another plugin infers. */
const KNOWN_TO_BOTH = Object.keys(PLACES).filter((place) => place !== 'inferred');
const change = fc.uniqueArray(
  fc.tuple(fc.constantFrom(...KNOWN_TO_BOTH), fc.constantFrom('add', ...Object.keys(EDITS))),
  { minLength: 1, maxLength: 3, selector: ([place]) => place },
);

it.each([
  ['without a root project', {}, 1],
  ['with a root project', { 'project.json': { name: 'workspace' } }, 2],
])('affected gives the verdict of compare on mixed changes, %s', (_, files, seed) => {
  const base = folder.write(files).commit();
  const paidInPlace = [
    ['nxIgnored', 'add'],
    ['project', 'payOff'],
    ['outside', 'touch'],
  ];
  const others = quickOrAll([[['outside', 'add']]], fc.sample(change, { seed, numRuns: 6 }));
  const statuses = [paidInPlace, ...others].map((edits) => {
    resetTo(folder, base);
    for (const [place, edit] of edits) EDITS[edit](place);
    const { status, stdout } = bin(folder, 'nx-debt', ['compare', '-f', 'json']);
    const { gate, added, fixed, delta } = JSON.parse(stdout);
    const underNx = { status: run('affected -t debt').status, ...reportOf(folder) };
    expect({ edits, ...underNx }).toMatchObject({ edits, status, gate, added, fixed, delta });
    return status;
  });
  expect(new Set(statuses)).toEqual(new Set([0, 1]));
});

it("gives another plugin's project a gate of its own, with a task or without one", () => {
  EDITS.add('inferred');
  EDITS.payOff('outside');
  const failing = () => [run('affected -t debt').status, reportOf(folder).gate.failures[0]?.projects];
  expect(failing()).toEqual([1, ['mail']]);
  EDITS.touch('project');
  expect(failing()).toEqual([1, ['mail']]);
});

it('run-many and the merged shards cover every file', () => {
  expect(run('run-many -t debt debt-scan').status).toBe(0);
  expect(scoresOf(reportOf(folder))).toEqual({ admin: 3, mail: 1, old: 1, shop: 1, ui: 7, workspace: 9 });
  const merged = () => JSON.parse(bin(folder, 'nx-debt', ['report', '-f', 'json']).stdout).score;
  expect(merged()).toBe(22);
  // Nx would replay every shard after this change.
  folder.write({ ...adding('nxIgnored'), ...adding('outside') });
  expect(merged()).toBe(24);
});

it('leaves out what the command line leaves out, with a task or without one', () => {
  folder.write({ ...adding('inferred'), ...adding('nxIgnored') });
  expect(verdict('affected -t debt --exclude=tag:jvm')).toEqual([1, ['libs/ui/legacy/new.ts']]);
  folder.write({ 'apps/shop/cart.ts': code('cart') });
  expect(verdict('-t debt --exclude=ui,mail --parallel 2 affected')).toEqual([0, []]);
  expect(verdict('affected -t debt --files=services/mail/new.ts')).toEqual([1, ['services/mail/new.ts']]);
  expect(run('run-many -t debt -p tag:jvm,shop').status).toBe(0);
  expect(scoresOf(reportOf(folder))).toEqual({ mail: 2, shop: 1 });
});

it('applies the options of the command line where no task runs', () => {
  folder.write(adding('outside'));
  expect(verdict('affected -t debt --failOn=never -f sarif --output=.debt/debt.sarif')[0]).toBe(0);
  expect(JSON.parse(folder.read('.debt/debt.sarif')).runs[0].results).toHaveLength(1);
});

it.each(['project', 'outside'])('is strict unless the command line says otherwise: %s', (place) => {
  folder.write({ [`${PLACES[place]}/new.ts`]: `// debt-ignore-next-line TODO\n${note(place)}` });
  const failing = (args) => [run(args).status, reportOf(folder).gate.failures.map(({ kind }) => kind)];
  expect(failing('affected -t debt')).toEqual([1, ['hidden']]);
  expect(failing('affected -t debt --no-strict')).toEqual([0, []]);
});

it('fails a change that adds debt and excludes its folder', () => {
  folder.write({ ...adding('project'), 'debt.config.json': { ...RULES, exclude: `${PLACES.project}/**` } });
  expect(run('affected -t debt').status).toBe(1);
  expect(reportOf(folder).gate.failures).toMatchObject([{ kind: 'hidden', projects: ['ui'] }]);
});

it("does not lend a project's own options to the files outside it", () => {
  const targets = { debt: { options: { failOn: 'never' } } };
  folder.write({ 'libs/ui/project.json': { name: 'ui', targets } }).commit();
  folder.write(adding('project'));
  expect(run('affected -t debt').status).toBe(0);
  folder.write(adding('outside'));
  expect(run('affected -t debt').status).toBe(1);
  expect(reportOf(folder).gate.passed).toBe(false);
});

it('judges anew when targetDefaults cache the target and replace its inputs', () => {
  const targetDefaults = { debt: { cache: true, inputs: ['{projectRoot}/**/*'] } };
  folder.write(nxJson({ targetDefaults })).commit();
  folder.write(adding('project'));
  expect(run('run-many -t debt').status).toBe(0);
  expect(run('affected -t debt')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/ui:debt .*cache/),
  });
  // Now the task that makes the report runs, and the one that should fail is replayed.
  folder.write({ 'apps/shop/cart.ts': code('cart') });
  expect(run('affected -t debt')).toMatchObject({
    status: 1,
    output: expect.stringMatching(/ui:debt .*cache/),
  });
  expect(places(reportOf(folder).added)).toEqual(['libs/ui/new.ts:1 TODO']);
});
