import { DECLARED_KEYS, type Layer, type Scope, hashText } from '@nx-debt/core';

/** The keys that decide what a rule matches. */
const MATCHING = ['id', 'include', 'exclude', 'enabled', 'cache', ...DECLARED_KEYS];

/** Catches what a config computes from things that the loader cannot see. */
function matchingData({ parts }: Layer): string {
  const rules = parts.map(({ file, config: { fileRules = [], eslintRules = [], adoptionRules = [] } }) =>
    // A preset belongs to the version of nx-debt, which is no part of this hash.
    file.startsWith('nx-debt:')
      ? file
      : [...fileRules, ...eslintRules, ...adoptionRules].map((rule: Record<string, unknown>) =>
          MATCHING.map((key) => rule[key]),
        ),
  );
  return JSON.stringify(rules, (_, value: unknown) => (value instanceof RegExp ? String(value) : value));
}

/** A hash of each scope's rules that is equal on every machine. `inputsHash` covers the files behind one layer. */
export function scopeHashes(scopes: Scope[], inputsHash: (scope: Scope) => string): Map<Scope, string> {
  const hashes = new Map<Scope, string>();
  for (const scope of scopes) {
    const above = scope.parent ? hashes.get(scope.parent) : '';
    hashes.set(
      scope,
      hashText(`${above}\0${scope.folder}\0${inputsHash(scope)}\0${matchingData(scope.layer)}`),
    );
  }
  return hashes;
}
