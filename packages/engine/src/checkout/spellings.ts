import { folderOf, inFolder, nameOf } from '@nx-debt/core';

const isAscii = (text: string): boolean => !/[\u0080-\uffff]/.test(text);

/**
 * macOS takes `é` for the same name as `e` with a combining accent. Git lists the first, while a tool spells the name as it is
 * on disk. Returns a function that gives a tool's path the spelling of the files and folders that are listed.
 */
export function spellingsOf(
  files: ReadonlyMap<string, unknown> | ReadonlySet<string>,
): (path: string) => string {
  let known: Map<string, string> | undefined;
  const index = (): Map<string, string> => {
    const found = new Map<string, string>();
    for (const file of files.keys())
      for (let path = file; !isAscii(path); path = folderOf(path)) found.set(path.normalize(), path);
    return found;
  };
  const ownSpelling = (path: string): string =>
    isAscii(path) || files.has(path)
      ? path
      : ((known ??= index()).get(path.normalize()) ?? inFolder(ownSpelling(folderOf(path)), nameOf(path)));
  return ownSpelling;
}
