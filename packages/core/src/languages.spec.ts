import { languageOf, markupOfPath, mayHoldText } from './languages';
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

test('any file may hold text but a picture, a font, an archive and the like', () => {
  const texts = ['db/seed.sql', 'logo.svg', 'Makefile', 'a.unknown', 'png', 'a.png/b'];
  expect([...texts, 'a/logo.PNG', 'a.woff2', 'a.tar.gz'].filter(mayHoldText)).toEqual(texts);
});
