import { parseGitCommand } from './walk-config';

it.each([
  'git log --format=%H|%s|%cI',
  'git tag --list --format=%(objectname)|%(refname:short) --sort=-creatordate',
  'git log --pretty=format:%H;<%an>| --date=format:%Y|%m',
  'git tag --list v*',
])('gives %s to git word by word', (command) => {
  expect(parseGitCommand(command)).toEqual(command.split(' ').slice(1));
});

it.each([
  ['git tag | sort', 'git tag | sort'],
  ['git log --format=%H|head -3', 'git log "--format=%H"|head -3'],
  ['git log --format=%H|%s | grep fix', 'git log "--format=%H|%s" | grep fix'],
  ["git log --format='%H %s'", "git log --format='%H %s'"],
  ['echo $(git log -1 --format=%H)', 'echo $(git log -1 "--format=%H")'],
  ['sh -c "git log --format=%H"', 'sh -c "git log --format=%H"'],
])('gives %s to a shell', (command, line) => {
  expect(parseGitCommand(command)).toBe(line);
});
