import { DebtError } from '@nx-debt/core';
import { type Document, LineCounter, parseDocument, visit } from 'yaml';
import { shown } from '../paths';
import { readText } from '../read-text';

/** A YAML file that is free of errors. `placeOf` gives the `file:line` of an offset. */
export function parseYaml(file: string): { document: Document; placeOf: (offset: number) => string } {
  const source = readText(file);
  if (source === null) throw new DebtError(`${shown(file)}: this is not a text file. Save it as UTF-8.`);
  const lineCounter = new LineCounter();
  const document = parseDocument(source, {
    lineCounter,
    merge: true,
    prettyErrors: false,
    logLevel: 'error',
  });
  const placeOf = (offset: number): string => `${shown(file)}:${lineCounter.linePos(offset).line}`;
  const fail = (offset: number, problem: string): never => {
    throw new DebtError(`${placeOf(offset)}: ${problem}`);
  };

  for (const { code, pos, message } of document.errors) {
    if (code === 'MULTIPLE_DOCS') fail(pos[0], 'a policy is one YAML document. Remove this "---".');
    if (code !== 'DUPLICATE_KEY') fail(pos[0], `invalid YAML: ${message}.`);
    const key = source.slice(pos[0]).split(/\s*:\s|\n/, 1)[0];
    fail(pos[0], `"${key}" is defined twice. Rename or remove one.`);
  }
  visit(document, {
    Alias(_, alias) {
      if (alias.resolve(document)) return;
      fail(
        alias.range?.[0] ?? 0,
        `invalid YAML: *${alias.source} names no anchor. If it is a glob, quote it.`,
      );
    },
  });
  return { document, placeOf };
}
