import { createRequire } from 'node:module';
import { join } from 'node:path';
import { DebtError } from '@nx-debt/core';
import { parseJsonc } from '../config/parse-data';
import { pathFrom, readText } from '../files';

interface NxJson {
  extends?: string;
  defaultBase?: string;
  affected?: { defaultBase?: string };
}

/** Nx's own presets name no base, so a job that has installed nothing can do without them. */
const NX_PRESET = /^(nx|@nx\/workspace)\/presets\//;

function readSettings(root: string, file: string): NxJson {
  const text = readText(file);
  return text?.trim() ? { ...(parseJsonc(pathFrom(root, file), text) as NxJson) } : {};
}

function findExtended(root: string, name: string): string {
  try {
    const paths = [join(root, '.nx/installation'), root];
    return createRequire(join(root, 'nx.json')).resolve(name, { paths });
  } catch {
    throw new DebtError(
      `nx.json extends ${name}, which may set the base and cannot be found. Install the packages, or name the base with --revision.`,
    );
  }
}

/** As Nx reads it: each key of nx.json replaces that of the file that it extends, whose own `extends` is not followed. */
export function nxDefaultBase(root: string): string | undefined {
  const own = readSettings(root, join(root, 'nx.json'));
  if (own.defaultBase) return own.defaultBase;
  const extended = own.extends && !NX_PRESET.test(own.extends) && findExtended(root, own.extends);
  const { defaultBase, affected } = extended ? { ...readSettings(root, extended), ...own } : own;
  return defaultBase ?? affected?.defaultBase;
}
