import { debtOptions } from './grunt/debt-options';
import { parseReportFlags } from './report-flags';

const LINES = ['OLD_CLIENT, ANY -- it loses orders, twice a day', 'TODO -- agreed'];

it.each(['compare', 'report'] as const)('%s keeps each --accept whole', (command) => {
  expect(parseReportFlags(command, ['--accept', LINES[0], `--accept=${LINES[1]}`])).toEqual({
    accept: LINES,
  });
});

it.each([
  [[], {}],
  [['--strict'], { strict: true }],
  [['--no-strict'], { strict: false }],
])('reads %j as %j', (args, options) => {
  expect(parseReportFlags('compare', args)).toEqual(options);
});

it.each([{ strict: false }, { noStrict: true }])("takes accept and %j from Grunt's options", (loose) => {
  const options = Object.entries({ command: 'compare', accept: LINES, ...loose });
  expect(debtOptions(options, [])).toEqual(['compare', { accept: LINES, strict: false }]);
});
