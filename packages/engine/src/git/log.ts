export interface Commit {
  hash: string;
  tree: string;
  name: string;
  subject: string;
  /** When it was committed: when it became part of this history. */
  date: string;
  tags: string[];
}

/** The arguments whose output `parseLog` reads. */
export const LOG = [
  'log',
  '-z',
  '--no-show-signature',
  '--decorate=short',
  '--decorate-refs=refs/tags/',
  '--format=%H%n%T%n%ct%n%D%n%s',
];

export const parseLog = (output: string): Commit[] =>
  output
    .split('\0')
    .filter(Boolean)
    .map((record) => {
      const [hash = '', tree = '', time, refs = '', subject = ''] = record.split('\n');
      const tags = refs
        .split(', ')
        .filter((ref) => ref.startsWith('tag: '))
        .map((ref) => ref.slice('tag: '.length));
      return {
        hash,
        tree,
        name: hash.slice(0, 8),
        subject,
        date: new Date(Number(time) * 1000).toISOString(),
        tags,
      };
    });
