// The yardstick, and the source of the expected score: one thread that reads and counts, with no lines and no cache.
// Prints the score of the working directory under a config of text rules, and what Betterer needs to do the same.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import fastGlob from 'fast-glob';
import picomatch from 'picomatch';

const { default: config } = await import(pathToFileURL('debt.config.mjs'));
const rules = config.fileRules.map((rule) => ({
  ...rule,
  applies: picomatch(rule.include ?? '**', { ignore: rule.exclude }),
}));
const regexes = new Map();
const toRegex = (pattern) => {
  const key = String(pattern);
  if (!regexes.has(key)) {
    regexes.set(
      key,
      new RegExp(
        pattern.source ?? pattern.replace(/[^\w\s]/g, '\\$&'),
        `g${pattern.flags?.replace('g', '') ?? ''}`,
      ),
    );
  }
  return regexes.get(key);
};

let score = 0;
const files = fastGlob.sync(config.include, { ignore: config.exclude }).map((path) => path.replace('./', ''));
for (const file of files) {
  const content = readFileSync(file, 'utf8');
  const countAll = (pattern) => content.match(toRegex(pattern))?.length ?? 0;
  const countAllOf = (patterns) => patterns.reduce((count, pattern) => count + countAll(pattern), 0);
  const helpers = {
    content,
    file,
    countAll,
    countAllOf,
    findOne: (it) => countAll(it) > 0,
    findOneOf: (it) => countAllOf(it) > 0,
  };
  for (const rule of rules)
    if (rule.applies(file)) score += rule.debtScore * (rule.matchRule?.(helpers) ?? 1);
}
const patterns = [...regexes.values()].map(({ source }) => source);
process.stdout.write(
  JSON.stringify({ score, files: files.length, patterns, include: config.include, exclude: config.exclude }),
);
