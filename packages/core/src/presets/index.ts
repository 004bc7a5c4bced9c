import type { Config } from '../config/schema';

export { choosePresets } from './choose-presets';
export { PRESET_FILES } from './paths';

const PRESETS = new Map<string, () => Promise<{ preset: Config }>>([
  ['recommended', () => import('./recommended')],
  ['typescript', () => import('./typescript')],
  ['assertions', () => import('./assertions')],
  ['testing', () => import('./testing')],
  ['react', () => import('./react')],
  ['angular', () => import('./angular')],
  ['vue', () => import('./vue')],
  ['styles', () => import('./styles')],
]);

export const PRESET_NAMES: readonly string[] = [...PRESETS.keys()];

/** `name` is without the `nx-debt:` prefix. */
export async function loadPreset(name: string): Promise<Config | undefined> {
  return (await PRESETS.get(name)?.())?.preset;
}
