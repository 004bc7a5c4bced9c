import { repository } from '@nx-debt/testing';
import { install } from '../setup/install';

const CART = `import { fetchPrices } from './prices';

export interface Item {
  id: string;
  count: number;
}

// TODO: round each price, not the total
export async function total(items: Item[]): Promise<number> {
  const prices = await fetchPrices(items.map(({ id }) => id));
  return items.reduce((sum, { id, count }) => sum + prices[id] * count, 0);
}

`;

/** A small project with one old finding, on a new branch, with the packed nx-debt installed. */
export function shop() {
  const folder = repository({
    'shop/package.json': { name: 'shop', private: true },
    'shop/.gitignore': 'node_modules\n',
    'shop/debt.config.json': { extends: ['nx-debt:recommended', 'nx-debt:typescript'], include: 'src/**' },
    'shop/src/cart.ts': CART,
    'shop/src/prices.ts':
      'export declare function fetchPrices(ids: string[]): Promise<Record<string, number>>;\n',
  });
  install({ root: folder.path('shop') } as typeof folder);
  folder.commit();
  folder.git('switch', '-qc', 'discounts');
  return folder;
}
