// Ships in dist/. Runs a chunk from V8's code cache, which spares parsing and compiling it on every start.
import { readFileSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { Script } from 'node:vm';

export function runCached(module: NodeJS.Module, require: NodeJS.Require): void {
  const file = module.filename.replace(/\.js$/, '.code.js');
  const cacheFile = `${file}.v8`;
  // V8 checks that a cache is its own, and compiles the source if it is not.
  const script = new Script(readFileSync(file, 'latin1'), {
    filename: file,
    cachedData: readFileSync(cacheFile),
  });
  if (process.env.NX_DEBT_TRAIN_CODE_CACHE)
    process.on('exit', () => writeFileSync(cacheFile, script.createCachedData()));
  script.runInThisContext()(module.exports, require, module, dirname(file));
}
