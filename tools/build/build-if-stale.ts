// Builds what the source has outdated: the bundle, and with --declarations the types too.
import { isBuilt } from './source-hash';

if (!isBuilt('bundle')) await import('./build');
if (process.argv.includes('--declarations') && !isBuilt('declarations')) await import('./declarations');
