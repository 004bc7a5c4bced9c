import { compare } from '../fixtures/results';
import { render } from '../render';

const FORMATS = ['standard', 'markdown', 'github'];

it.each(FORMATS)("%s tells a tool's settings from the debt config", async (format) => {
  const edits = { configChanged: ['eslint.config.js'], toolSettingsChanged: ['eslint.config.js'] };
  const text = await render(compare([], [], edits), format);
  expect(text).toMatch(/edits a tool's settings[^]*eslint\.config\.js/);
  expect(text).not.toMatch(/debt config/i);
});

it.each(FORMATS)('%s says how many old findings the rules that are switched on bring', async (format) => {
  const switchedOn = [
    { rule: 'TS_IGNORE', count: 2, score: 10 },
    { rule: 'TODO', count: 7, score: 7 },
  ];
  const text = await render(compare([], [], { switchedOn }), format);
  expect(text).toMatch(/Switched on.* 9 findings in old code[^]*TS_IGNORE.* 2 findings, score 10/);
});
