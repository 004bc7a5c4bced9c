import { realpathSync } from 'node:fs';
import { createRequire } from 'node:module';
import { dirname, isAbsolute, join, resolve } from 'node:path';
import { DebtError, didYouMean } from '@nx-debt/core';
import { entryKind } from '../entry-kind';
import { shown } from '../paths';
import { POLICY_FILE, REGEXP_RULE, type Rule } from '../policy';
import { type YamlValue, isRecord, readYaml } from './read-yaml';
import { toRule } from './to-rule';

const BUILT_IN = 'codingpolicyjs';
const SECTIONS = ['import', 'register', 'rules'];

export interface Policy {
  rules: Rule[];
  /** Absolute paths, in the order they were read. */
  policyFiles: string[];
}

/** The real path of a policy, given its file or its folder; undefined if there is none. */
function policyAt(path: string): string | undefined {
  const file = entryKind(path) === 'folder' ? join(path, POLICY_FILE) : path;
  return entryKind(file) === 'file' ? realpathSync(file) : undefined;
}

/** Searches Node's folders itself, because a package's `exports` seldom lists its YAML. */
function inPackages(name: string, importer: string): string | undefined {
  if (/^\.\.?([\\/]|$)/.test(name) || isAbsolute(name)) return undefined;
  const folders = createRequire(importer).resolve.paths(`${name}/${POLICY_FILE}`) ?? [];
  return folders.map((folder) => policyAt(join(folder, name))).find(Boolean);
}

/** The policy files that an entry of `import` stands for. */
function resolveImport(name: string, importer: string): string[] {
  const folder = dirname(importer);
  const named = inPackages(name, importer) ?? policyAt(resolve(folder, name));
  if (named) return [named];
  const { glob } = require('../glob.lazy') as typeof import('../glob.lazy');
  const matches = glob(folder, [name]).map((match) => realpathSync(resolve(folder, match)));
  // `*.yaml` means the other files.
  return matches.filter((file) => file !== importer);
}

function findPolicy(path: string): string {
  const file = policyAt(resolve(path));
  if (file) return file;
  const missing = entryKind(resolve(path)) === 'folder' ? join(path, POLICY_FILE) : path;
  throw new DebtError(
    `${shown(missing)}: no such policy file. Name a ${POLICY_FILE}, or the folder that holds one.`,
  );
}

function findModule(alias: string, entry: YamlValue, policyFile: string): string {
  const path = (isRecord(entry.value) ? entry.get('name') : entry).text(`the path of "${alias}"`);
  try {
    return createRequire(policyFile).resolve(resolve(dirname(policyFile), path));
  } catch {
    return entry.fail(`the module of "${alias}" is not at ${path}. Give its path from this file's folder.`);
  }
}

/** Other keys are free for YAML anchors and notes, but a misspelt section would pass with no rule run. */
function checkSections(policy: YamlValue): void {
  for (const [key, entry] of policy.entries('a policy')) {
    const section = SECTIONS.find((name) => didYouMean(key, [name]));
    if (section && policy.get(section).value === undefined)
      entry.fail(`unknown key "${key}". Did you mean "${section}"?`);
  }
}

/** Reads policy files, or the folders that hold them, and all they import as one policy. Runs no rule module. */
export function loadPolicy(paths: string[]): Policy {
  const policyFiles = new Set<string>();
  const aliases = new Map<string, { module: string; place: string }>();
  const blocks = new Map<string, YamlValue>();

  function register(alias: string, module: string, entry: YamlValue): void {
    const first = aliases.get(alias);
    if (first && (first.module !== REGEXP_RULE || module !== REGEXP_RULE))
      entry.fail(`"${alias}" is already registered at ${first.place}. Rename or remove one.`);
    aliases.set(alias, first ?? { module, place: entry.place });
  }

  function loadImport(entry: YamlValue, importer: string, chain: string[]): void {
    const name = entry.text('an import');
    if (name === BUILT_IN) return register(REGEXP_RULE, REGEXP_RULE, entry);
    const files = resolveImport(name, importer);
    if (files.length === 0)
      entry.fail(
        `import "${name}" matches no file and no package with a ${POLICY_FILE}. Install the package, or correct the path.`,
      );
    for (const file of files) {
      if (chain.includes(file))
        entry.fail(
          `import cycle: ${[...chain.slice(chain.indexOf(file)), file].map(shown).join(' -> ')}. Remove one of these imports.`,
        );
      load(file, chain);
    }
  }

  function load(file: string, importers: string[]): void {
    if (policyFiles.has(file)) return;
    policyFiles.add(file);
    const policy = readYaml(file);
    checkSections(policy);
    for (const entry of policy.get('import').items()) loadImport(entry, file, [...importers, file]);
    for (const [alias, entry] of policy.get('register').entries('"register"'))
      register(alias, findModule(alias, entry, file), entry);
    for (const [name, block] of policy.get('rules').entries('"rules"')) {
      const first = blocks.get(name);
      if (first) block.fail(`rule "${name}" is already defined at ${first.place}. Rename or remove one.`);
      blocks.set(name, block);
    }
  }

  for (const path of paths) load(findPolicy(path), []);
  const modules = new Map([...aliases].map(([alias, { module }]) => [alias, module]));
  return {
    rules: [...blocks].map(([name, block]) => toRule(name, block, modules)),
    policyFiles: [...policyFiles],
  };
}
