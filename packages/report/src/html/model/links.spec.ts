import { commitUrl, fileUrl } from './links';

const on = (kind, workspace = '') => ({
  name: 'shop',
  host: { kind, url: 'https://host/a/shop' },
  workspace,
  uncommitted: [],
});

it.each([
  [on('GitHub'), 'src/a.ts', 3, 'blob/abc/src/a.ts#L3'],
  [on('GitHub'), 'src/a.ts', 0, 'blob/abc/src/a.ts'],
  [on('GitHub'), 'a.md', 3, 'blob/abc/a.md?plain=1#L3'],
  [on('GitLab', 'web app'), '[id]/#a?.ts', 1, '-/blob/abc/web%20app/%5Bid%5D/%23a%3F.ts#L1'],
])('links to a line (%#)', (repository, path, line, page) => {
  expect(fileUrl(repository, 'abc', path, line)).toBe(`https://host/a/shop/${page}`);
});

it('links to a commit only on a known host', () => {
  expect(commitUrl(on('GitLab'), 'abc')).toBe('https://host/a/shop/-/commit/abc');
  expect(commitUrl({ ...on('GitLab'), host: undefined }, 'abc')).toBeUndefined();
});
