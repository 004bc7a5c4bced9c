import { parseRemote } from './page-details';

it.each([
  ['git@github.com:acme/shop.git', 'GitHub https://github.com/acme/shop'],
  ['git@github.com-work:acme/shop', 'GitHub https://github.com/acme/shop'],
  ['ssh://git@ssh.github.com:443/acme/shop.git', 'GitHub https://github.com/acme/shop'],
  ['https://SECRET@github.com/acme/shop/', 'GitHub https://github.com/acme/shop'],
  [
    'https://me@example.com:SE@C:RET#?@github.example.com/acme/shop.git',
    'GitHub https://github.example.com/acme/shop',
  ],
  ['https://ci:SECRET@gitlab.com/acme/web/shop.git?token=SECRET', 'GitLab https://gitlab.com/acme/web/shop'],
  ['http://code.example.com:8080/acme/shop.git#SECRET', 'GitLab http://code.example.com:8080/acme/shop'],
])('links %s', (remote, expected) => {
  const [kind, url] = expected.split(' ');
  expect(parseRemote(remote, { CI_SERVER_HOST: 'code.example.com' })).toEqual({
    name: 'shop',
    host: { kind, url },
  });
});

it.each([
  ['https://SECRET@example.com/SECRET/shop.git', { name: 'shop' }],
  ['github-work:acme/shop.git', { name: 'shop' }],
  ['https://ci:SEC/RET@github.com/acme/shop.git', undefined],
  ['https://github.com/acme/shop.git;token=SECRET', undefined],
  ['javascript:alert(1)//github.com/a/b', undefined],
  ['/srv/git/shop.git', undefined],
])('gives no link for %s', (remote, expected) => {
  expect(parseRemote(remote, {})).toEqual(expected);
});
