const { rmSync } = require('node:fs');
const { dirname } = require('node:path');

module.exports = () => rmSync(dirname(process.env.DEBT_TARBALL), { recursive: true, force: true });
