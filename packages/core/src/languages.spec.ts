import { languageOf, markupOfPath } from './languages';
import { HTML } from './markups';

test.each([
  ['src/a.d.mts', 'script', '//'],
  ['App.VUE', 'component', '<!--'],
  ['page.mdx', 'page', '{/*'],
  ['theme.pcss', 'stylesheet', '/*'],
  ['package.json', 'data', undefined],
  ['docker/Dockerfile', 'other', '#'],
  ['a.css/go', 'other', undefined],
])('%s is a %s, whose comments start with %s', (path, kind, mark) => {
  expect([languageOf(path).kind, languageOf(path).comment?.[0]]).toEqual([kind, mark]);
});

test('the tags of an unknown language are read as HTML', () => {
  expect(markupOfPath('mail.liquid')).toBe(HTML);
});
