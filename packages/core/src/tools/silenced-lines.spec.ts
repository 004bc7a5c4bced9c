import { commentsOf } from './index';
import { silencersIn, silencersOf } from './silenced-lines';

/** The numbers of the lines that say `x` and are silenced for a code. */
function silenced(name, code, text) {
  const silencers = silencersOf(silencersIn(text, commentsOf({ tool: { name } })), code);
  const isSilenced = (line) => silencers.some(({ from, to }) => from <= line && line <= to);
  return text.split('\n').flatMap((it, index) => (/^x/.test(it) && isSilenced(index + 1) ? index + 1 : []));
}

it.each([
  ['eslint', 'a', 'x // eslint-disable-line\nx', [1]],
  ['eslint', 'a', '// eslint-disable-next-line b, a -- why\nx\nx', [2]],
  ['eslint', 'a', '// eslint-disable-next-line b -- not a\nx', []],
  [
    'eslint',
    'a',
    'x\n/* eslint-disable\n b,\n a */\nx\n/* eslint-enable b */\nx\n/* eslint-enable */\nx',
    [5, 7],
  ],
  ['eslint', 'a', 'x\n/* eslint a: "off" */', [1]],
  ['eslint', 'no-undef', '/* global y */\nx', [2]],
  ['eslint', 'a', '// @ts-ignore\nx', []],
  ['oxlint', 'typescript/no-any', '// eslint-disable-next-line @typescript-eslint/no-any\nx', [2]],
  ['stylelint', 'a', '/* stylelint-disable a */\nx', [2]],
  [
    'biome',
    'lint/style/noA',
    '// biome-ignore lint/style: why\nx\n// biome-ignore lint/style/noB: why\nx',
    [2],
  ],
  ['typescript', 'TS1', '// @ts-expect-error\n// eslint-disable-next-line\n\nx\nx', [4]],
  ['typescript', 'TS1', '// @ts-nocheck\nx\nx', [2, 3]],
  [undefined, 'E501', 'x # noqa: E501\nx # noqa: F401\nx # noqa\nx # type: ignore[E501]', [1, 3, 4]],
])('for %s and the code %s, %j silences the lines %j', (name, code, text, lines) => {
  expect(silenced(name, code, text)).toEqual(lines);
});
