import type { Scope } from '@nx-debt/core';
import type { ConfigFiles, Inputs } from '../config/config-files';
import type { LoadedLayer } from '../config/load-layer';
import { sourcesOf } from '../jobs/rule-sources';

/** What a scope's own layer is made from: its configs, and the files that its rule sources name. */
export function layerInputs(
  scope: Scope,
  files: ConfigFiles,
  root: string,
  listing: ReadonlyMap<string, unknown>,
): Inputs {
  const named = sourcesOf(scope.rules.values()).flatMap(
    ([, { perFile }]) => perFile?.inputs(scope, { root, files }, [...listing.keys()]) ?? [],
  );
  const modules = (scope.layer as LoadedLayer).parts.flatMap(({ module }) => module ?? []);
  return files.inputsOf([...modules, ...named]);
}
