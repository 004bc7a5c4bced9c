import { repository } from '@nx-debt/testing';
import { click, dashboard, open, press, settled, show, text, views } from './setup/dashboard';

const markup = (name) => `${name}"'><img/src=x/onerror=alert(1)></script><!--<script>&amp;#%&view=x`;
const names = Object.fromEntries(
  ['file', 'id', 'title', 'howTo', 'label', 'tag', 'project', 'subject', 'report', 'line', 'migration'].map(
    (name) => [name, markup(name)],
  ),
);
const file = `${names.file}.ts`;

let repo;

beforeAll(() => {
  repo = repository({
    'debt.config.json': {
      projectName: names.report,
      include: ['**/*.ts'],
      fileRules: [
        {
          id: names.id,
          title: names.title,
          howTo: `\`${names.howTo}\``,
          tags: names.label,
          debtScore: 2,
          text: 'TODO',
        },
        { id: '__proto__', title: 'constructor', debtScore: 1, text: 'FIXME' },
      ],
      adoptionRules: [{ id: 'DONE', text: 'done' }],
      trackAdoptionMetrics: [
        { id: 'toString', label: names.migration, debtRules: names.id, adoptionRules: 'DONE' },
      ],
    },
    'lib/project.json': { name: names.project },
    'lib/a.ts': '// TODO FIXME done\n',
  });
  repo.git('tag', 'v1');
  repo.write({ [file]: `// TODO ${names.line}\n` }).commit(names.subject);
  repo.git('tag', names.tag);
});

/** The text of all views, none of which may have gained an element from a name. */
async function textOfViews(page) {
  let all = '';
  for (const view of await views(page)) {
    await show(page, view);
    expect([await page.locator('img').count(), await page.locator('script').count()]).toEqual([0, 2]);
    all += await page.locator('#app').textContent();
  }
  return all;
}

test('names full of markup stay text in a walk', async () => {
  const page = await open(dashboard(repo, ['walk', '--by', 'tag']));
  const all = await textOfViews(page);
  for (const [kind, name] of Object.entries(names)) if (kind !== 'line') expect(all).toContain(name);
  expect(await page.title()).toContain(names.report);

  await show(page, 'Trend');
  await click(page, 'link', 'Rule');
  await page.getByRole('application').focus();
  await press(page, 'End');
  const readout = await text(page.getByRole('tooltip'));
  for (const name of [names.tag, names.id, '__proto__']) expect(readout).toContain(name);
});

test('such names survive the address', async () => {
  const page = await open(`${dashboard(repo, ['check'])}#view=rules`);
  await click(page, 'link', `${names.title} ${names.id}`);
  await page.getByTitle(file).click();
  await settled(page);
  await page.reload();
  expect(await page.getByRole('heading', { level: 2 }).allInnerTexts()).toEqual([file, 'How to fix']);
  expect(await text(page.getByRole('main'))).toContain(names.line);
  expect(await page.getByLabel('Filter by rule').inputValue()).toBe(names.id);
});

test('names and source lines stay text in a compare', async () => {
  const all = await textOfViews(
    await open(dashboard(repo, ['compare', '--base', 'v1', '--head', names.tag], 1)),
  );
  for (const name of [file, names.title, names.howTo, names.line, names.tag]) expect(all).toContain(name);
});
