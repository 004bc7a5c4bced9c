import { DebtError } from '@nx-debt/core';
import { type Document, LineCounter, isMap, isNode, isScalar, isSeq, parseDocument, visit } from 'yaml';
import { shown } from '../paths';
import { readText } from '../read-text';

/** A value of a YAML file that knows where it was written. */
export interface YamlValue {
  value: unknown;
  /** `file:line` */
  place: string;
  get(key: string | number): YamlValue;
  /** The keys and values of a map, as they were written. Nothing counts as an empty map. */
  entries(what: string): [string, YamlValue][];
  /** The items of a list. Nothing counts as an empty list, and any other value as a list of one. */
  items(): YamlValue[];
  text(what: string): string;
  fail(problem: string): never;
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);

const startOf = (node: unknown): number | undefined => (isNode(node) ? node.range?.[0] : undefined);

function childOf(node: unknown, key: string | number): { node?: unknown; start?: number } {
  if (isSeq(node)) return { node: node.items[Number(key)], start: startOf(node.items[Number(key)]) };
  if (!isMap(node)) return {};
  const pair = node.items.find((item) => isScalar(item.key) && String(item.key.value) === key);
  return { node: pair?.value, start: startOf(pair?.key) };
}

/** A YAML file that is free of errors. `placeOf` gives the `file:line` of an offset. */
function parseYaml(file: string): { document: Document; placeOf: (offset: number) => string } {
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

export function readYaml(file: string): YamlValue {
  const { document, placeOf } = parseYaml(file);

  function locate(value: unknown, node: unknown, offset: number): YamlValue {
    const place = placeOf(offset);
    const fail = (problem: string): never => {
      throw new DebtError(`${place}: ${problem}`);
    };
    const offsetOf = (key: string | number): number => childOf(node, key).start ?? offset;
    const get = (key: string | number): YamlValue =>
      locate((value as Record<string, unknown> | null)?.[key], childOf(node, key).node, offsetOf(key));
    const self: YamlValue = {
      value,
      place,
      get,
      fail,
      entries(what) {
        if (value != null && !isRecord(value)) fail(`${what} must be a map of names to values.`);
        // An object lists names that are numbers first.
        const keys = Object.keys(value ?? {}).sort((a, b) => offsetOf(a) - offsetOf(b));
        return keys.map((key) => [key, get(key)]);
      },
      items: () => (Array.isArray(value) ? value.map((_, index) => get(index)) : value == null ? [] : [self]),
      text: (what) =>
        value == null || value === '' || typeof value === 'object'
          ? fail(`${what} must be text.`)
          : String(value),
    };
    return self;
  }

  return locate(document.toJS({ maxAliasCount: -1 }), document.contents, 0);
}
