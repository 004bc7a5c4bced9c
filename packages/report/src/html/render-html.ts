import { createHash } from 'node:crypto';
import type { PageDetails, Result } from '@nx-debt/core';
import chartStyles from 'uplot/dist/uPlot.min.css?inline';
import { packResult } from './data/pack-result';
import type { PageData } from './data/page-data';
import script from './page/main.tsx?inline';
import charts from './page/styles/charts.css?inline';
import controls from './page/styles/controls.css?inline';
import layout from './page/styles/layout.css?inline';
import tables from './page/styles/tables.css?inline';
import theme from './page/styles/theme.css?inline';

/** User text enters the page only as JSON without a `<`, and the policy lets only our script run. */
function htmlDocument(data: PageData, script: string, styles: string): string {
  const digest = createHash('sha256').update(script).digest('base64');
  const policy = `default-src 'none'; script-src 'sha256-${digest}'; style-src 'unsafe-inline'; img-src data:; base-uri 'none'; form-action 'none'`;
  return `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="${policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>Technical debt</title>
<link rel="icon" href="data:,">
<style>${styles}</style>
</head>
<body>
<div id="app"><p class="empty">This report needs JavaScript. If your CI server blocks scripts, download the file and open it.</p></div>
<script type="application/json" id="data">${JSON.stringify(data).replaceAll('<', '\\u003c')}</script>
<script>${script}</script>
</body>
</html>
`;
}

/** The dashboard: one page that holds its data, script and styles. */
export function renderHtml(result: Result, details: PageDetails = {}): string {
  const styles = [chartStyles, theme, layout, controls, tables, charts].join('\n');
  return htmlDocument(packResult(result, details), script, styles);
}
