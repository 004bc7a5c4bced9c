import type { VNode } from 'preact';
import { type Range, pan, zoom } from '../../model/timeline';

interface Props {
  range: Range;
  length: number;
  onRange(range: Range): void;
}

export function ZoomButtons({ range, length, onRange }: Props): VNode {
  const [from, to] = range;
  const anchor = to === length - 1 ? to : (from + to) / 2;
  const button = (label: string, symbol: string, next: Range): VNode => (
    <button
      aria-label={label}
      title={label}
      aria-disabled={next[0] === from && next[1] === to}
      onClick={() => onRange(next)}
    >
      {symbol}
    </button>
  );
  return (
    <div class="segments" role="group" aria-label="Zoom">
      {button('Earlier', '←', pan(range, -1, length))}
      {button('Zoom in', '+', zoom(range, 0.5, anchor, length))}
      {button('Zoom out', '−', zoom(range, 2, anchor, length))}
      {button('Later', '→', pan(range, 1, length))}
      {button('All revisions', 'All', [0, length - 1])}
    </div>
  );
}
