import type { PageDetails, Result } from '@nx-debt/core';
import chartStyles from 'uplot/dist/uPlot.min.css?inline';
import { packResult } from './data/pack-result';
import { htmlDocument } from './html-document';
import script from './page/main.tsx?inline';
import charts from './page/styles/charts.css?inline';
import controls from './page/styles/controls.css?inline';
import layout from './page/styles/layout.css?inline';
import tables from './page/styles/tables.css?inline';
import theme from './page/styles/theme.css?inline';

/** The dashboard: one page that holds its data, script and styles. */
export function renderHtml(result: Result, details: PageDetails = {}): string {
  const styles = [chartStyles, theme, layout, controls, tables, charts].join('\n');
  return htmlDocument(packResult(result, details), script, styles);
}
