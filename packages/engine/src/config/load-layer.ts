import { statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import {
  CONFIG_NAMES,
  type Config,
  type ConfigPart,
  DebtError,
  type Layer,
  PRESET_NAMES,
  type PolicyModule,
  type RuleFields,
  type Scope,
  byText,
  didYouMean,
  loadPreset,
  toList,
} from '@nx-debt/core';
import type { ConfigFiles, Inputs } from './config-files';
import type { ModuleLoader } from './module-loader';
import { findFile, isRelative, resolveImport } from './resolve-import';

export const PRESET_PREFIX = 'nx-debt:';

export interface LayerContext {
  root: string;
  files: ConfigFiles;
  loader: ModuleLoader;
  /** Called before anything is read from a config. */
  validate?(file: string, config: unknown): Promise<void>;
  /** Without it, `policies` are left out. */
  policies?(): PolicyModule;
}

export interface LoadedPart extends ConfigPart {
  /** The absolute path; undefined for a preset. */
  module?: string;
}

export interface LoadedLayer extends Layer {
  parts: LoadedPart[];
  /** The absolute globs under `extends`. */
  globs: string[];
  /** The absolute paths of its policies' YAML files and rule modules. */
  policyFiles: string[];
}

async function presetPart(entry: string, from: string): Promise<LoadedPart> {
  const name = entry.slice(PRESET_PREFIX.length);
  const config = await loadPreset(name);
  if (config) return { file: entry, config };
  const hint = didYouMean(name, PRESET_NAMES) || ` The presets are ${PRESET_NAMES.join(', ')}.`;
  throw new DebtError(`${from}: extends: there is no preset "${name}".${hint}`);
}

function policyRules(
  context: LayerContext,
  layer: LoadedLayer,
  part: LoadedPart,
  base: string,
): RuleFields[] {
  const { root, files, policies } = context;
  if (!policies) return [];
  return (part.config.policies ?? []).flatMap(({ file: given, root: scanned = '.', debtScore = 1 }) => {
    const path = resolve(base, given);
    const file = statSync(path, { throwIfNoEntry: false })?.isDirectory()
      ? join(path, 'codingpolicy.yaml')
      : path;
    if (!files.isFile(file))
      throw new DebtError(`${part.file}: policies: there is no file ${files.label(file)}.`);
    const described = policies().describePolicy(file);
    layer.policyFiles.push(...described.files);
    const policy = {
      file: files.label(file),
      root: files.label(resolve(root, layer.folder, scanned)) || '.',
    };
    return described.rules.map((rule) => ({ ...rule, debtScore, policy }));
  });
}

const isGlob = (entry: string): boolean => /[*?{]|\[.*\]/.test(entry);

/** The files that an `extends` entry names: a file, a glob or a package. */
async function resolveExtends(entry: string, from: string, files: ConfigFiles): Promise<string[]> {
  const fail = (problem: string): never => {
    throw new DebtError(`${files.label(from)}: extends: "${entry}" ${problem}`);
  };
  const local = findFile(resolve(dirname(from), entry), files.isFile);
  if (local !== undefined) return [local];
  if (isGlob(entry)) {
    const others = (await files.glob(entry, dirname(from)))
      .sort(byText)
      .map((path) => resolve(dirname(from), path))
      .filter((file) => file !== from);
    return others.length > 0 ? others : fail('matches no file. Globs are relative to the config.');
  }
  if (isRelative(entry)) return fail('is no file. Paths are relative to the config.');
  for (const specifier of [entry, ...CONFIG_NAMES.map((name) => `${entry}/${name}`)]) {
    const file = resolveImport(specifier, from, false, files.isFile);
    if (file !== undefined) return [file];
  }
  return fail('is neither a file nor an installed package. A preset is written "nx-debt:name".');
}

async function addParts(
  context: LayerContext,
  layer: LoadedLayer,
  module: string,
  chain: string[],
): Promise<void> {
  const { root, files, loader } = context;
  const file = files.label(module);
  if (chain.includes(module)) {
    throw new DebtError(
      `Configs extend each other in a cycle: ${[...chain, module].map((it) => files.label(it)).join(' -> ')}`,
    );
  }
  const config = (await loader.loadDefault(module)) as Config | null | undefined;
  if (config === undefined || config === null) {
    throw new DebtError(
      `${file}: holds no config. ${/\.(json|ya?ml)$/i.test(file) ? 'It is empty.' : 'Export one as the default.'}`,
    );
  }
  await context.validate?.(module, config);

  for (const entry of toList(config.extends)) {
    if (entry.startsWith(PRESET_PREFIX)) {
      layer.parts.push(await presetPart(entry, file));
      continue;
    }
    if (isGlob(entry)) layer.globs.push(resolve(dirname(module), entry));
    for (const extended of await resolveExtends(entry, module, files)) {
      files.use(module, extended);
      await addParts(context, layer, extended, [...chain, module]);
    }
  }

  // A root config given with --config may lie anywhere, and still speaks of the root.
  const base = chain.length === 0 ? join(root, layer.folder) : dirname(module);
  const part: LoadedPart = { file, module, config };
  part.policyRules = policyRules(context, layer, part, base);
  if (config.eslintConfigPath !== undefined) {
    const found = [base, dirname(module)]
      .map((it) => resolve(it, config.eslintConfigPath as string))
      .find(files.isFile);
    if (!found)
      throw new DebtError(`${file}: eslintConfigPath: there is no file ${config.eslintConfigPath}.`);
    part.eslintConfig = files.label(found);
  }
  layer.parts.push(part);
}

/** The config of a folder with all that it extends. The root folder may have none. */
export async function loadLayer(
  context: LayerContext,
  folder: string,
  module: string | undefined,
): Promise<LoadedLayer> {
  const layer: LoadedLayer = {
    folder,
    file: module ? context.files.label(module) : '',
    parts: [],
    globs: [],
    policyFiles: [],
  };
  if (module) await addParts(context, layer, module, []);
  return layer;
}

/** What a scope's own layer is made from: its configs, and all that they use. */
export const layerInputs = ({ layer }: Scope, files: ConfigFiles): Inputs =>
  files.inputsOf((layer as LoadedLayer).parts.flatMap(({ module }) => module ?? []));
