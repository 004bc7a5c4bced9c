import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, checkout, run } from '@nx-debt/testing';
import { shop } from './shop';

const TYPE_AND_PRINT = `
local function wait_for(count)
  vim.wait(120000, function() return #vim.diagnostic.get(0) == count end, 50)
end
wait_for(1)
vim.api.nvim_buf_set_lines(0, -1, -1, false, { "export const party = ['😀'] as any;" })
wait_for(2)
for _, it in ipairs(vim.diagnostic.get(0)) do
  local text = vim.fn.getline(it.lnum + 1):sub(it.col + 1, it.end_col)
  io.stdout:write(it.lnum + 1, ' ', vim.diagnostic.severity[it.severity], ' ', text, '\\n')
end
vim.cmd('qall!')
`;

it('shows an old finding as a hint and a typed one as an error, with the lines from the docs, from a subfolder', () => {
  const docs = readFileSync(join(checkout, 'docs/editors.md'), 'utf8');
  const [, lua = ''] = /```lua\n(.*?)```/s.exec(docs) ?? [];
  const settings = new Folder({
    'init.lua': lua,
    'type.lua': TYPE_AND_PRINT,
  });
  const args = [
    '--headless',
    '-n',
    '-i',
    'NONE',
    '-u',
    settings.path('init.lua'),
    'cart.ts',
    '-S',
    settings.path('type.lua'),
  ];
  const { stdout, stderr } = run('nvim', args, shop().path('shop/src'), {
    XDG_CACHE_HOME: settings.root,
    XDG_STATE_HOME: settings.root,
  });
  expect([stdout, stderr]).toEqual(['8 HINT TODO\n14 ERROR any\n', '']);
});
