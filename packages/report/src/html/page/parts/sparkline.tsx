import type { VNode } from 'preact';
import type { Values } from '../../data/steps';

const [WIDTH, HEIGHT] = [90, 18];

/** A line from its lowest value to its highest, with the same width for each revision. */
export function Sparkline({ values }: { values: Values }): VNode {
  const known = values.filter((value) => value !== null).sort((a, b) => a - b);
  const [low = 0, high = 0] = [known[0], known.at(-1)];
  const path = values.map((value, index) => {
    if (value === null) return '';
    const x = (WIDTH * index) / (values.length - 1);
    const y = HEIGHT * (high === low ? 0.5 : (high - value) / (high - low));
    return `${values[index - 1] == null ? 'M' : 'L'}${x.toFixed(1)} ${y.toFixed(1)}h0`;
  });
  return (
    <svg class="sparkline" width={WIDTH} height={HEIGHT} aria-hidden="true">
      <path d={path.join('')} />
    </svg>
  );
}
