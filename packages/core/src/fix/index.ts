import type { FixedFile } from './fix-file';
import type { FixRequest } from './fix-text';

export type { FixedFile, FixRequest };

/** Fixes findings in a file's content. Its code loads on first use. */
export async function fixFile(bytes: Buffer, request: Omit<FixRequest, 'text'>): Promise<FixedFile> {
  return (await import('./fix-file')).fixFile(bytes, request);
}
