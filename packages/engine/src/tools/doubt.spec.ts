import { compare, repository, toolConfig } from '@nx-debt/testing';

/** Like a linter with types, it finds nothing in a file whose import it cannot follow. */
const linter = `const fs = require('node:fs');
  const [, name] = /from '(.*)'/.exec(fs.readFileSync('src/cart.ts', 'utf8'));
  if (fs.existsSync('src/' + name + '.ts') && fs.readFileSync('src/cart.ts', 'utf8').includes('load();'))
    console.log('src/cart.ts:2: Not awaited [floating]');`;

const cart = (from, call) => ({ 'src/cart.ts': `import { load } from './${from}';\n${call}\n` });

it('credits no fix beside an import that the change breaks', async () => {
  const folder = repository({
    ...toolConfig({ command: ['node', 'lint.js'], format: 'lines' }),
    ...cart('api', 'load();'),
    'lint.js': linter,
    'src/api.ts': 'export const load = async () => {};\n',
  });
  expect((await compare(folder.write(cart('api', 'await load()')))).fixed).toHaveLength(1);
  expect(await compare(folder.write(cart('apy', 'load();')))).toMatchObject({
    fixed: [],
    hidden: [{ cause: 'unproven' }],
  });
});
