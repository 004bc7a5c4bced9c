import { type Manifest, type Project, ROOT_MANIFESTS, findProjects, isManifestPath } from '@nx-debt/core';
import { parseJsonc, parseYaml } from '../config/parse-data';

/** A manifest that does not parse still marks a project, which is then named after its folder. */
export function parseManifest(path: string, text: string): Manifest {
  try {
    if (path.endsWith('.yaml')) return parseYaml(path, text) ?? {};
    try {
      return (JSON.parse(text) as Manifest | null) ?? {};
    } catch {
      return parseJsonc(path, text) ?? {};
    }
  } catch {
    return { isBroken: true };
  }
}

/** The projects of an Nx workspace that holds these paths. */
export function nxProjects(paths: string[], read: (path: string) => string | undefined): Project[] {
  const manifests = new Map<string, Manifest>();
  for (const path of new Set([...ROOT_MANIFESTS, ...paths.filter(isManifestPath)])) {
    const text = read(path);
    if (text !== undefined) manifests.set(path, parseManifest(path, text));
  }
  return findProjects(manifests, true);
}
