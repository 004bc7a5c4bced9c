import type { VNode } from 'preact';
import { useLayoutEffect, useRef, useState } from 'preact/hooks';
import uPlot from 'uplot';
import type { History } from '../../data/page-data';
import { revisionName, trackingStarts } from '../../model/series';
import { type Range, timelineOf, zoom } from '../../model/timeline';
import { useWidth } from '../use-width';
import { dragByTouch } from './drag-by-touch';
import { type Line, type Mark, type Scale, plotOptions } from './plot-options';
import { Readout, Swatch } from './readout';

interface Props {
  label: string;
  history: History;
  lines: Line[];
  height: number;
  scale?: Scale;
  /** The one rule that the lines are about, if so. */
  rule?: string;
  marks?: Mark[];
  /** Times after the newest revision that the lines also have values for. */
  future?: number[];
  range?: Range;
  /** Makes the chart zoom. */
  onRange?(range: Range): void;
}

const TICK_LENGTH = 14;

function snapToRevision(chart: uPlot, left: number, top: number): [left: number, top: number] {
  const position = chart.data[0][chart.posToIdx(left)];
  return [left < 0 || position === undefined ? left : chart.valToPos(position, 'x'), top];
}

/** Where the data starts for a reason that is not in the code. */
function historyMarks(history: History, positions: number[], rule?: string): Mark[] {
  const starts = trackingStarts(history, rule).map(({ index, rules }) => ({
    position: positions[index] as number,
    label: `Tracking ${rules.length === 1 ? rules[0] : `${rules.length} more rules`}`,
  }));
  if (!history.historyEndsAt) return starts;
  return [{ position: positions[0] as number, label: 'Shallow clone: no older history' }, ...starts];
}

export function Chart(props: Props): VNode {
  const { history, lines, height, scale = 'fitted', future = [], onRange } = props;
  const length = history.times.length + future.length;
  const [from, to] = props.range ?? [0, length - 1];
  const [ref, width] = useWidth();
  const plot = useRef<uPlot>(null);
  const [cursor, setCursor] = useState<{ index: number; left: number }>();

  // Making a chart anew takes a few milliseconds, so nothing is patched.
  useLayoutEffect(() => {
    if (!width || !ref.current) return;
    const { byDate, positions } = timelineOf(history.times);
    const inView = <T,>(values: T[]): T[] => values.slice(from, to + 1);
    const xs = inView([...positions, ...future]);
    const marks = [...historyMarks(history, positions, props.rule), ...(props.marks ?? [])].filter(
      ({ position }) => position >= (xs[0] as number) && position <= (xs.at(-1) as number),
    );
    const nameAt = (index: number): string => revisionName(history, index).slice(0, TICK_LENGTH);
    const options = plotOptions({ lines, marks, scale, nameAt: byDate ? undefined : nameAt });
    const follow = ({ cursor: { idx, left = 0 }, over }: uPlot): void =>
      setCursor(idx == null ? undefined : { index: from + idx, left: left + over.offsetLeft });
    const select = (chart: uPlot): void => {
      const { left, width } = chart.select;
      const [first, last] = [from + chart.posToIdx(left), from + chart.posToIdx(left + width)];
      chart.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
      if (first < last) onRange?.([first, last]);
    };
    // The revision that the keyboard is at stays chosen through a zoom.
    const kept = ref.current.parentElement?.matches(':focus-visible') ? cursor?.index : undefined;
    const restore = (): void => void (kept !== undefined && moveTo(kept));
    const chart = new uPlot(
      {
        ...options,
        width,
        height,
        cursor: {
          y: false,
          move: snapToRevision,
          drag: { x: Boolean(onRange), setScale: false, dist: 4 },
          points: { size: 8 },
        },
        hooks: { ...options.hooks, setCursor: [follow], setSelect: [select], ready: [restore] },
      },
      [xs, ...lines.map(({ values }) => inView(values))],
      ref.current,
    );
    if (onRange) dragByTouch(chart);
    plot.current = chart;
    setCursor(undefined);
    return () => chart.destroy();
  }, [lines, from, to, width, document.documentElement.dataset.theme]);

  const hide = (): void => plot.current?.setCursor({ left: -10, top: -10 });
  const moveTo = (index: number): void => {
    const chart = plot.current as uPlot;
    const position = chart.data[0][index - from];
    if (position === undefined) return;
    const left = chart.valToPos(position, 'x');
    chart.setCursor({ left, top: 0 }, false);
    // Several revisions can share a pixel, so the index is not read back from the chart.
    setCursor({ index, left: left + chart.over.offsetLeft });
  };
  const zoomBy = (factor: number) => () => onRange?.(zoom([from, to], factor, cursor?.index ?? to, length));
  const keys: Record<string, () => void> = {
    ArrowLeft: () => moveTo((cursor?.index ?? to + 1) - 1),
    ArrowRight: () => moveTo((cursor?.index ?? from - 1) + 1),
    Home: () => moveTo(from),
    End: () => moveTo(to),
    Escape: () => (hide(), setCursor(undefined)),
    '+': zoomBy(0.5),
    '=': zoomBy(0.5),
    '-': zoomBy(2),
    '0': () => onRange?.([0, length - 1]),
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    const action = keys[event.key];
    if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
    event.preventDefault();
    action();
  };

  return (
    <>
      <div
        class="chart"
        role="application"
        aria-label={`${props.label}. The arrow keys step through the revisions.`}
        tabIndex={0}
        onKeyDown={onKeyDown}
        onBlur={keys.Escape}
        onDblClick={keys['0']}
      >
        <div ref={ref} style={{ height: `${height}px` }} />
        <div aria-live="polite">
          {cursor && (
            <Readout
              {...cursor}
              {...{ history, lines, future }}
              percent={scale === 'percent'}
              chartWidth={width}
            />
          )}
        </div>
      </div>
      {lines.length > 1 && (
        <p class="legend hint">
          {lines.map((line) => (
            <span>
              <Swatch colour={line.colour} />
              {line.name}
            </span>
          ))}
        </p>
      )}
    </>
  );
}
