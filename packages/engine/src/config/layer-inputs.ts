import type { Scope } from '@nx-debt/core';
import type { ConfigFiles, Inputs } from './config-files';
import type { LoadedLayer } from './load-layer';

/** What a scope's own layer is made from: its configs, and all that they use. */
export const layerInputs = ({ layer }: Scope, files: ConfigFiles): Inputs =>
  files.inputsOf((layer as LoadedLayer).parts.flatMap(({ module }) => module ?? []));
