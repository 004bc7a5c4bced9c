import type { Repository } from '../git/repository';
import { askGit } from '../git/ask-git';

/** As far as git looks for a NUL to call a file binary. */
const SNIFF_BYTES = 8000;

/** Returns a function that gives a blob the line ends that git would check it out with, by gitattributes(5). */
export async function checkoutLineEnds(
  repository: Repository,
  paths: string[],
): Promise<(path: string, bytes: Buffer) => Buffer> {
  const setting = (...args: string[]): Promise<string> => askGit(repository, ['config', ...args]);
  const [autocrlf, eol, attributes] = await Promise.all([
    setting('--type=bool-or-str', '--default=false', 'core.autocrlf'),
    setting('--default=native', 'core.eol'),
    askGit(
      repository,
      ['check-attr', '-z', '--stdin', 'text', 'eol'],
      paths.map((path) => `${path}\0`).join(''),
    ),
  ]);
  const prefersCrlf =
    autocrlf === 'true' ||
    (autocrlf !== 'input' && (eol === 'crlf' || (eol === 'native' && process.platform === 'win32')));
  // Each path has two records of three fields: the path, the attribute and its value.
  const fields = attributes.split('\0');
  const converted = new Map<string, 'always' | 'if text'>();
  paths.forEach((path, index) => {
    const [text, ownEol] = [fields[index * 6 + 2], fields[index * 6 + 5]];
    const byDefault = text === 'unspecified' ? autocrlf === 'true' : prefersCrlf;
    if (text !== 'unset' && (ownEol === 'crlf' || (ownEol !== 'lf' && byDefault)))
      converted.set(
        path,
        text === 'set' || (text === 'unspecified' && ownEol === 'crlf') ? 'always' : 'if text',
      );
  });
  return (path, bytes) => {
    const when = converted.get(path);
    if (!when || (when === 'if text' && (bytes.subarray(0, SNIFF_BYTES).includes(0) || bytes.includes('\r'))))
      return bytes;
    return Buffer.from(bytes.toString('latin1').replace(/\r?\n/g, '\r\n'), 'latin1');
  };
}
