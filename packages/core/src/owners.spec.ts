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
