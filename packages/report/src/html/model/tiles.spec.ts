import { areasOf } from './areas';
import { layOutTiles } from './tiles';

const file = (path, score, project = 'app') => ({ path, score, project, count: 1, commits: 0 });
const box = { left: 0, top: 0, width: 800, height: 400 };
const many = (length, make) => Array.from({ length }, (_, index) => make(index));

test('starts at projects, or else at the folder where the paths part', () => {
  const files = [file('src/a/x.ts', 1), file('src/a/y.ts', 2), file('src/ab.ts', 5)];
  expect(areasOf(files)).toMatchObject([
    { kind: 'file', key: 'src/ab.ts', label: 'ab.ts', score: 5 },
    { kind: 'folder', key: 'src/a', label: 'a', score: 3 },
  ]);
  expect(areasOf([...files, file('lib/z.ts', 9, 'lib')])).toMatchObject([
    { kind: 'project', key: 'lib', score: 9 },
    { kind: 'project', key: 'app', score: 8 },
  ]);
});

test('sizes tiles by score and opens up those with room', () => {
  const tiles = layOutTiles(
    areasOf([file('a/x.ts', 2), file('a/y.ts', 1), file('b.ts', 1), file('free.ts', 0)]),
    box,
  );
  expect(tiles.map(({ label, isFrame }) => [label, isFrame])).toEqual([
    ['a', true],
    ['x.ts', false],
    ['y.ts', false],
    ['b.ts', false],
  ]);
  expect((tiles[0].width * tiles[0].height) / (800 * 400)).toBeCloseTo(0.75, 1);
});

test('folds what is too small to see, and loses no score', () => {
  const files = [file('big.ts', 5000), ...many(1000, (index) => file(`${index}.ts`, 1))];
  expect(layOutTiles(areasOf(files), box)).toMatchObject([
    { label: 'big.ts', score: 5000 },
    { label: '1,000 more', score: 1000 },
  ]);
});

test('draws 500 equal projects, but not 45,000 equal files', () => {
  expect(layOutTiles(areasOf(many(500, (index) => file(`${index}/x.ts`, 1, `p${index}`))), box)).toHaveLength(
    500,
  );
  expect(layOutTiles(areasOf(many(45_000, (index) => file(`${index}.ts`, 1))), box)).toHaveLength(501);
});
