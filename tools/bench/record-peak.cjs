// Preloaded into each timed program. Its workers and children preload it too, and must not answer for it.
const file = process.env.PEAK_FILE;
delete process.env.PEAK_FILE;
if (file)
  process.on('exit', () => require('node:fs').writeFileSync(file, String(process.resourceUsage().maxRSS)));
