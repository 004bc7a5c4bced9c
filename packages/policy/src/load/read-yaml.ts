import { DebtError } from '@nx-debt/core';
import { isMap, isNode, isScalar, isSeq } from 'yaml';
import { parseYaml } from './parse-yaml';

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
