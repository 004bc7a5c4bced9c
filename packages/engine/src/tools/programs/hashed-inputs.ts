import type { ConfigFiles } from '../../config/config-files';
import { UNKNOWN } from '../../config/stamps';

const overstepped = new WeakSet<ConfigFiles>();

/** Returns a test of whether the configs' code has used nothing since that the rules' hash does not cover. */
export function hashedInputsTest(files: ConfigFiles): () => boolean {
  const count = Object.keys(files.code.stamps).length;
  return () => {
    const stamps = Object.values(files.code.stamps);
    if (stamps.length > count || stamps.includes(UNKNOWN)) overstepped.add(files);
    return !overstepped.has(files);
  };
}
