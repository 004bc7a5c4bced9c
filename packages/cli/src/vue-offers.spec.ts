import { toolOffers } from './tool-offers';

it('offers vue-tsc for each tsconfig that names .vue files, in place of the compiler', () => {
  const files = {
    'tsconfig.json': '{ "files": [], "references": [{ "path": "tsconfig.app.json" }] }',
    'tsconfig.app.json': '{ "include": ["src/**/*.vue"] }',
    'ui/tsconfig.lib.json': '{ "include": ["**/*.vue"], "compilerOptions": { "composite": true } }',
  };
  expect(toolOffers(Object.keys(files), (path) => files[path]).map(({ rule }) => rule)).toEqual([
    expect.stringMatching(
      /'STRICT'.*'vue-tsc', '-p', 'tsconfig.app.json', '--noEmit', '--strict'], format: 'lines' }/,
    ),
    expect.stringMatching(/'STRICT_2'.*'ui\/tsconfig.lib.json'.*'--composite', 'false'/),
  ]);
});
