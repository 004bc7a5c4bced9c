import { DebtError } from '../errors';

const NEW_NAMES = { find: 'countAll', isImportingFrom: 'findJsImportFrom', directoryDepth: 'file' };

/** The prototype of the helpers. Without it, `directoryDepth > 3` would be false for every file, and no one told. */
export const OLD_HELPERS: object = {};

for (const [old, name] of Object.entries(NEW_NAMES)) {
  Object.defineProperty(OLD_HELPERS, old, {
    get() {
      throw new DebtError(`the helper "${old}" is from an older debt-collector. Use "${name}".`);
    },
  });
}
