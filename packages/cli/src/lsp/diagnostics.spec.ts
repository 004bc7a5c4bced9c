import { Range } from 'vscode-languageserver';
import { rangeOf } from './diagnostics';

it.each([
  [{ line: 2, column: 3, endLine: 3, endColumn: 2 }, [1, 2, 2, 1]],
  [{ line: 2, column: 4, endColumn: 2 }, [1, 3, 1, 7]],
  [{ line: 2 }, [1, 2, 1, 7]],
  [{}, [0, 0, 0, 3]],
  [{ line: 9, column: 5 }, [8, 4, 8, 4]],
])('marks %j', (place, [a, b, c, d]) => {
  expect(rangeOf(place, ['one', '  two()', 'three'])).toEqual(Range.create(a, b, c, d));
});
