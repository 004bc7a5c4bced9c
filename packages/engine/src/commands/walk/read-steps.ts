import { StringDecoder } from 'node:string_decoder';
import { isFileMode } from '../../git/read-index';
import type { Repository } from '../../git/repository';
import { asLines, streamGit } from '../../git/run-git';
import { treeSource } from '../../git/git-source';
import type { Entry } from '../../git/source';

/** What changed since the revision before. An entry without a blob is no longer a file. */
export type Step = Entry[];

/** `diff-tree` starts each pair's output with its input line, also when there is no difference. */
const HEADING = /^\w+ \w+\n/;

/** One step for each tree, starting from nothing. */
export async function* readSteps(repository: Repository, trees: string[]): AsyncGenerator<Step> {
  let step: Step = [...(await treeSource(repository, trees[0] as string)).entries.values()];
  const pairs = trees.slice(1).map((tree, index) => `${trees[index]} ${tree}`);
  const decoder = new StringDecoder();
  let rest = '';
  const args = ['diff-tree', '--stdin', '-r', '-z', '--raw', '--no-abbrev', '--no-renames', '--relative'];
  for await (const chunk of streamGit(repository, args, asLines(pairs))) {
    rest += decoder.write(chunk);
    for (;;) {
      const heading = HEADING.exec(rest)?.[0];
      if (heading) {
        yield step;
        [step, rest] = [[], rest.slice(heading.length)];
        continue;
      }
      const [record, mode = '', blob, path = ''] = /^:\d+ (\d+) \w+ (\w+) \w+\0([^\0]+)\0/.exec(rest) ?? [];
      if (!record) break;
      // A slice would keep the whole chunk in memory for as long as the entry lives.
      const own = (text: string): string => Buffer.from(text).toString();
      step.push({ path: own(path), blob: isFileMode(mode) ? own(blob as string) : undefined });
      rest = rest.slice(record.length);
    }
  }
  yield step;
}
