import { setFlagsFromString } from 'node:v8';

const SHORT_MS = 1000;
/** The flags below are known up to this version, Node 24's. A later one might complain of them. */
const LAST_KNOWN_V8 = 13;

/**
 * Most runs end before V8 gains from a larger young generation or from inlining, which both cost memory and time.
 * They come back in a run that lasts. This is for a process of our own, and for after its code is loaded,
 * since V8 rejects a code cache that was made under other flags.
 */
export function tuneForShortRun(): void {
  if (parseInt(process.versions.v8) > LAST_KNOWN_V8 || process.env.NX_DEBT_TRAIN_CODE_CACHE) return;
  setFlagsFromString('--semi-space-growth-factor=1 --no-turbo-inlining');
  setTimeout(() => setFlagsFromString('--semi-space-growth-factor=2 --turbo-inlining'), SHORT_MS).unref();
}
