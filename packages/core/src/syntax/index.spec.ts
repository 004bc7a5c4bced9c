const loaded = [];

// These only note the loading; the real parsers run.
jest.mock('@ast-grep/napi', () => (loaded.push('ast-grep'), jest.requireActual('@ast-grep/napi')));
jest.mock('htmlparser2', () => (loaded.push('htmlparser2'), jest.requireActual('htmlparser2')));

test('a parser loads only when a file may match', async () => {
  const { findImports, findPattern, syntaxHelpers } = await import('./index');
  const file = {
    path: 'a.tsx',
    content: "import { Text } from 'react-native';\n<Text styles />; log(lodash);",
  };
  const helpers = syntaxHelpers(file, () => {});
  findImports(file, ['lodash']);
  findPattern(file, 'console.log($$$)');
  findPattern(file, { kind: 'comment', regex: 'TODO|FIXME' });
  helpers.findJsImportFrom('Platform', 'react-native');
  helpers.findAttributesInTag('style', 'Text');
  helpers.domMatch.tag('View').count();
  expect(loaded).toEqual([]);

  helpers.domMatch.tag('Text').count();
  expect(loaded).toEqual(['ast-grep']);

  syntaxHelpers({ path: 'a.html', content: '<p>' }, () => {}).domMatch.count();
  expect(loaded).toEqual(['ast-grep', 'htmlparser2']);
});
