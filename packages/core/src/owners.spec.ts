import fc from 'fast-check';
import { parseCodeowners } from './owners';

describe("GitHub's CODEOWNERS", () => {
  const ownersOf = parseCodeowners(
    `# Everyone
*              @all
*.js           @js dev@example.com # not @this
/build/logs/   @logs
docs/*         @docs
apps/          @apps
**/tmp         @tmp
my\\ folder/   @spaces
/apps/free
!apps/kept.ts  @nobody`,
    false,
  );

  it.each([
    ['README.md', ['@all']],
    ['src/deep/a.js', ['@js', 'dev@example.com']],
    ['build/logs/deep/a.txt', ['@logs']],
    ['src/build/logs/a.txt', ['@all']],
    ['docs/a.md', ['@docs']],
    ['docs/deep/a.md', ['@all']],
    ['src/docs/a.md', ['@all']],
    ['src/apps/a.js', ['@apps']],
    ['a/b/tmp/c.ts', ['@tmp']],
    ['my folder/a.ts', ['@spaces']],
    ['apps/free/a.ts', []],
    ['apps/freedom.ts', ['@apps']],
    ['apps/kept.ts', ['@apps']],
  ])('gives %s to %j', (path, owners) => expect(ownersOf(path)).toEqual(owners));
});

describe("GitLab's CODEOWNERS", () => {
  const ownersOf = parseCodeowners(
    `* @all
[Docs] @writers
*.md
internal/plan.md @planners
^[Database][2] @dba
/db/
!/db/seeds/
[DOCS]
README.md @readme`,
    true,
  );

  it.each([
    ['src/a.ts', ['@all']],
    ['src/a.md', ['@all', '@writers']],
    ['src/internal/plan.md', ['@all', '@planners']],
    ['db/notes.md', ['@all', '@writers', '@dba']],
    ['db/seeds/a.sql', ['@all']],
    ['README.md', ['@all', '@readme']],
  ])('gives %s to %j', (path, owners) => expect(ownersOf(path)).toEqual(owners));
});

it.each([
  ['/src/[ab].ts', ['src/a.ts', 'src/b.ts'], ['src/c.ts', 'src/[ab].ts']],
  ['/v[0-9x]/', ['v7/a.ts', 'vx/a.ts'], ['v-/a.ts', 'v10/a.ts']],
  ['/a[!b-d]e', ['aae', 'a😀e'], ['ace', 'a/e']],
  ['/a[^b]', ['ac'], ['ab']],
  ['/a[z-b\\]-]', ['az', 'ab', 'a]', 'a-'], ['ac']],
  ['/app/\\[id\\]/', ['app/[id]/a.ts'], ['app/i/a.ts']],
])('reads the character classes of %s on GitLab', (pattern, owned, others) => {
  const ownersOf = parseCodeowners(`${pattern} @x`, true);
  expect([...owned, ...others].filter((path) => ownersOf(path).length > 0)).toEqual(owned);
});

it('takes brackets as they stand on GitHub', () => {
  const ownersOf = parseCodeowners('/app/[id]/ @x', false);
  expect([ownersOf('app/[id]/a.ts'), ownersOf('app/i/a.ts')]).toEqual([['@x'], []]);
});

it('gives a path the last line that matches it alone, however many lines there are', () => {
  const name = fc.constantFrom('libs', 'libs2', 'a', 'src.ts', 'a.ts');
  const part = fc.oneof(name, fc.constantFrom('*', '**', '*.ts', 'lib?', 'lib[st]2', 'src\\.ts'));
  const joined = (parts) => fc.array(parts, { minLength: 1, maxLength: 4 }).map((it) => it.join('/'));
  const slash = fc.constantFrom('', '/');
  const patterns = fc.array(fc.tuple(slash, joined(part), slash), { minLength: 30, maxLength: 40 });
  fc.assert(
    fc.property(patterns, joined(name), fc.boolean(), (all, path, onGitLab) => {
      const lines = all.map((pattern, index) => `${pattern.join('')} @${index}`);
      const alone = lines.map((line) => parseCodeowners(line, onGitLab)(path));
      expect(parseCodeowners(lines.join('\n'), onGitLab)(path)).toEqual(
        alone.findLast((it) => it.length > 0) ?? [],
      );
    }),
    { seed: 1, numRuns: 200 },
  );
});
