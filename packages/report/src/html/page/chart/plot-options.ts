import uPlot from 'uplot';
import type { Values } from '../../data/steps';
import { number } from '../../model/format';

export interface Line {
  name: string;
  values: Values;
  /** The number of one of the theme's `--line-N` colours. */
  colour: number;
  dashed?: boolean;
}

/** A labelled vertical line. */
export interface Mark {
  position: number;
  label: string;
}

/** `fitted` leaves zero out when the lines are far from it, so that a small change shows. */
export type Scale = 'fitted' | 'from-zero' | 'percent';

interface Plot {
  lines: Line[];
  marks: Mark[];
  scale: Scale;
  /** Labels the positions when they are not dates. */
  nameAt?(position: number): string;
}

export const COLOURS = 8;

const FONT = 'Inter, system-ui, sans-serif';
const [DAY, MONTH, YEAR] = [86_400, 28 * 86_400, 365 * 86_400];

const themed = (name: string): string =>
  getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

function valueRange(scale: Scale, min: number | null, max: number | null): [number, number] {
  if (scale === 'percent') return [0, 100];
  const [low, high] = [min ?? 0, max ?? 0];
  if (scale === 'from-zero' || low <= high / 3) return [0, high * 1.12 || 1];
  const margin = Math.max(1, (high - low) / 5);
  return [Math.max(0, low - margin), high + margin];
}

function fade({ ctx, height }: uPlot, colour: string): CanvasGradient {
  const gradient = ctx.createLinearGradient(0, 0, 0, height * uPlot.pxRatio);
  gradient.addColorStop(0, `${colour}38`);
  gradient.addColorStop(0.9, `${colour}00`);
  return gradient;
}

function dateLabels(ticks: number[], step: number): string[] {
  const format = new Intl.DateTimeFormat('en-US', {
    timeZone: 'UTC',
    ...(step < YEAR && { month: 'short' }),
    ...(step < MONTH ? { day: 'numeric' } : { year: 'numeric' }),
    ...(step < DAY && { hour: '2-digit', minute: '2-digit', hourCycle: 'h23' }),
  });
  return ticks.map((tick) => format.format(tick * 1000));
}

function drawMarks(chart: uPlot, marks: Mark[]): void {
  const { ctx, bbox } = chart;
  const pixel = uPlot.pxRatio;
  ctx.save();
  ctx.strokeStyle = ctx.fillStyle = themed('muted');
  ctx.lineWidth = pixel;
  ctx.font = `${11 * pixel}px ${FONT}`;
  ctx.textBaseline = 'bottom';
  ctx.setLineDash([3 * pixel, 3 * pixel]);
  marks.forEach(({ position, label }, index) => {
    const x = Math.round(chart.valToPos(position, 'x', true));
    ctx.beginPath();
    ctx.moveTo(x, bbox.top);
    ctx.lineTo(x, bbox.top + bbox.height);
    ctx.stroke();
    const side = x > bbox.left + bbox.width * 0.7 ? -1 : 1;
    ctx.textAlign = side === 1 ? 'left' : 'right';
    ctx.fillText(label, x + side * 5 * pixel, bbox.top + (12 + 14 * (index % 4)) * pixel);
  });
  ctx.restore();
}

/** How a chart looks in the current theme. */
export function plotOptions({ lines, marks, scale, nameAt }: Plot): Omit<uPlot.Options, 'width' | 'height'> {
  const axis = { stroke: themed('muted'), font: `12px ${FONT}`, ticks: { show: false } };
  const isAlone = lines.filter(({ dashed }) => !dashed).length === 1;
  return {
    legend: { show: false },
    padding: [10, 24, 0, 0],
    tzDate: (seconds) => uPlot.tzDate(new Date(seconds * 1000), 'Etc/UTC'),
    scales: {
      x: { time: !nameAt },
      y: { range: (_chart, min, max) => valueRange(scale, min, max) },
    },
    axes: [
      {
        ...axis,
        size: 30,
        grid: { show: false },
        space: (_chart, _axis, min, max) => (nameAt || max - min < 10 * DAY ? 120 : 80),
        ...(nameAt && { incrs: [1, 10, 100, 1000, 10_000].flatMap((step) => [step, 2 * step, 5 * step]) }),
        values: (_chart, ticks, _axis, _space, step) =>
          nameAt ? ticks.map(nameAt) : dateLabels(ticks, step),
      },
      {
        ...axis,
        size: (_chart, labels) => 18 + 7 * Math.max(0, ...(labels ?? []).map(({ length }) => length)),
        grid: { stroke: themed('border'), width: 1 },
        values: (_chart, ticks) => ticks.map((tick) => (scale === 'percent' ? `${tick}%` : number(tick))),
      },
    ],
    series: [
      {},
      ...lines.map(({ colour, dashed }): uPlot.Series => {
        const stroke = themed(`line-${colour}`);
        if (dashed) return { stroke, width: 2, dash: [6, 5], points: { show: false } };
        // A value between two gaps has no line to show it.
        const filter: uPlot.Series.Points.Filter = ({ data }, series, show) => {
          const values = data[series] as Values;
          const isLone = (index: number): boolean => values[index - 1] == null && values[index + 1] == null;
          return show ? null : [...values.keys()].filter((index) => values[index] != null && isLone(index));
        };
        return {
          stroke,
          width: 2,
          fill: isAlone ? (chart) => fade(chart, stroke) : undefined,
          points: { size: 5, space: 24, fill: stroke, filter },
        };
      }),
    ],
    hooks: { draw: [(chart) => drawMarks(chart, marks)] },
  };
}
