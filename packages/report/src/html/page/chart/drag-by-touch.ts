import type uPlot from 'uplot';

/** A finger that moves less than this is a tap. */
const LEAST_PIXELS = 12;

/** uPlot follows only a mouse. This lets a finger select a range too, and still scroll the page up and down. */
export function dragByTouch(chart: uPlot): void {
  const { over } = chart;
  let start = 0;
  const select = ({ type, pointerType, offsetX }: PointerEvent): void => {
    if (pointerType !== 'touch') return;
    const end = Math.max(0, Math.min(over.clientWidth, offsetX));
    if (type === 'pointerdown') start = end;
    const distance = Math.abs(end - start);
    const width = type === 'pointercancel' || distance < LEAST_PIXELS ? 0 : distance;
    const box = { left: Math.min(start, end), width, top: 0, height: over.clientHeight };
    chart.setSelect(box, type === 'pointerup');
  };
  over.style.touchAction = 'pan-y pinch-zoom';
  for (const type of ['pointerdown', 'pointermove', 'pointerup', 'pointercancel'] as const)
    over.addEventListener(type, select);
}
