import type { CodeHost } from '@nx-debt/core';
import type { Repository } from '../data/page-data';

const pageOf = ({ kind, url }: CodeHost, page: string): string =>
  `${url}/${kind === 'GitLab' ? '-/' : ''}${page}`;

export const commitUrl = (repository: Repository | undefined, hash: string): string | undefined =>
  repository?.host && pageOf(repository.host, `commit/${hash}`);

/** A file at a commit. Both hosts render some documents, and then know no lines, unless asked for `plain`. */
export function fileUrl(
  { host, workspace }: Repository,
  hash: string,
  path: string,
  line?: number,
): string | undefined {
  const encoded = [...workspace.split('/'), ...path.split('/')]
    .filter(Boolean)
    .map(encodeURIComponent)
    .join('/');
  const plain = /\.(mdx?|markdown|rst|adoc|csv|svg|ipynb)$/i.test(path) ? '?plain=1' : '';
  return host && pageOf(host, `blob/${hash}/${encoded}${line ? `${plain}#L${line}` : ''}`);
}
