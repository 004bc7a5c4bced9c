import { createHash } from 'node:crypto';
import type { PageData } from './data/page-data';

/** User text enters the page only as JSON without a `<`, and the policy lets only our script run. */
export function htmlDocument(data: PageData, script: string, styles: string): string {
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
