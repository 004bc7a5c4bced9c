import type { Scope } from '@nx-debt/core';
import { eslintInputs, usesEslint } from '../eslint/eslint-inputs';
import type { ConfigFiles, Inputs } from './config-files';
import type { LoadedLayer } from './load-layer';

/** What a scope's own layer is made from. ESLint's files count where its rules or its config are first set. */
export function layerInputs(
  scope: Scope,
  files: ConfigFiles,
  root: string,
  listing: ReadonlyMap<string, unknown>,
): Inputs & { eslintFiles: string[] } {
  const { parent } = scope;
  const isInherited = parent && usesEslint(parent) && parent.eslintConfig === scope.eslintConfig;
  const eslintFiles =
    usesEslint(scope) && !isInherited ? eslintInputs(scope, files, root, [...listing.keys()]) : [];
  const modules = (scope.layer as LoadedLayer).parts.flatMap(({ module }) => module ?? []);
  return { ...files.inputsOf([...modules, ...eslintFiles]), eslintFiles };
}
