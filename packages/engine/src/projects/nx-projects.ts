import {
  type Manifest,
  type Project,
  WORKSPACE_FILES,
  findProjects,
  hasManifestFields,
  isManifestPath,
} from '@nx-debt/core';
import { parseJsonc, parseYaml } from '../config/parse-data';

/** A package.json with any of these keys is more than a note to a bundler. */
const PACKAGE_KEY = /^(version|scripts|main|exports|bin|\w*[dD]ependencies)$/;

const parseFields = (path: string, text: string): unknown =>
  path.endsWith('.yaml') ? parseYaml(path, text) : parseJsonc(path, text);

/** A manifest that does not parse still marks a project, which is then named after its folder. */
export function parseManifest(path: string, text: string): Manifest {
  try {
    const fields = (parseFields(path, text) ?? {}) as Manifest;
    const { name, nx, workspaces, packages } = fields;
    const keys = Object.keys(fields);
    const isBundlerMarker = keys.includes('sideEffects') && !keys.some((key) => PACKAGE_KEY.test(key));
    return { name, nx: { name: nx?.name }, workspaces, packages, isBundlerMarker };
  } catch {
    return { isBroken: true };
  }
}

/** The projects of an Nx workspace that holds these paths. */
export function nxProjects(paths: string[], read: (path: string) => string | undefined): Project[] {
  const manifests = new Map<string, Manifest>();
  for (const path of new Set([
    ...WORKSPACE_FILES,
    ...paths.filter(isManifestPath).filter(hasManifestFields),
  ])) {
    const text = read(path);
    if (text !== undefined) manifests.set(path, parseManifest(path, text));
  }
  return findProjects(manifests, true);
}
