const collator = new Intl.Collator('en', { numeric: true });

/** A stable sort by a number, or by text as people read it: `a2` before `a10`. */
export function sortRows<Row>(
  rows: Row[],
  valueOf: (row: Row) => string | number,
  descending: boolean,
): Row[] {
  const sign = descending ? -1 : 1;
  return rows
    .map((row) => ({ row, value: valueOf(row) }))
    .sort(({ value: a }, { value: b }) => {
      const bothNumbers = typeof a === 'number' && typeof b === 'number';
      return sign * (bothNumbers ? a - b : collator.compare(String(a), String(b)));
    })
    .map(({ row }) => row);
}
