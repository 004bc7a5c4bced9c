// Preloaded into each timed program. Its workers and children preload it too, and must not answer for it.
const { existsSync, readFileSync, writeFileSync } = require('node:fs');

/** On Linux, maxRSS starts at the size of the parent that forked this process. */
const peakKilobytes = () =>
  existsSync('/proc/self/status')
    ? /^VmHWM:\s*(\d+)/m.exec(readFileSync('/proc/self/status', 'utf8'))[1]
    : String(process.resourceUsage().maxRSS);

const file = process.env.PEAK_FILE;
delete process.env.PEAK_FILE;
if (file) process.on('exit', () => writeFileSync(file, peakKilobytes()));
