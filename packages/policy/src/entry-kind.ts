import { statSync } from 'node:fs';

/** What a path leads to, through links; undefined if it leads nowhere. */
export function entryKind(path: string): 'file' | 'folder' | undefined {
  try {
    return statSync(path).isDirectory() ? 'folder' : 'file';
  } catch {
    return undefined;
  }
}
