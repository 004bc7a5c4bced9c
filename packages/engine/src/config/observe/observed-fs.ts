import fs from 'node:fs';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Observer } from './observer';
import { intercept, reporting, standIn } from './stand-in';

const READS_FILE =
  /^(access|exists|l?stat|open|openAsBlob|readFile|realpath|(create|File)?ReadStream)(Sync)?$/;
const READS_FOLDER = /^(readdir|opendir)(Sync)?$/;
const UNHASHABLE = /^(glob|readlink|statfs|watch|watchFile|mkdtemp|copyFile|cp)(Sync)?$/;
const STATS = /^[lf]?stat(Sync)?$/;

/** These follow from a file's content. Its times, owner and the rest differ from one checkout to the next. */
const CONTENT_STATS = /^(size|then|is[A-Z].*)$/;

function watchedStats(stats: unknown, observer: Observer): unknown {
  if (typeof stats !== 'object' || stats === null) return stats;
  if (stats instanceof Promise) return stats.then((it) => watchedStats(it, observer));
  return new Proxy(stats, {
    get(target, key) {
      if (typeof key === 'string' && !CONTENT_STATS.test(key)) observer.see('unhashable', `a file's ${key}`);
      const value: unknown = Reflect.get(target, key);
      return typeof value === 'function' && key !== 'constructor' ? value.bind(target) : value;
    },
  });
}

function watched(name: string, value: unknown, observer: Observer): unknown {
  if (UNHASHABLE.test(name)) return reporting(value, () => observer.see('unhashable', `fs.${name}`));
  const kind = READS_FOLDER.test(name) ? 'folder' : READS_FILE.test(name) ? 'file' : undefined;
  if (!kind && !STATS.test(name)) return value;
  return intercept(value, ([given, ...rest], call) => {
    let path = given instanceof URL ? fileURLToPath(given) : Buffer.isBuffer(given) ? String(given) : given;
    if (kind && typeof path === 'string') {
      const file = resolve(path);
      const target = observer.redirect(file);
      if (target !== file) path = target;
      if ((rest[0] as { recursive?: boolean } | null | undefined)?.recursive) seeTree(target, observer);
      else observer.see(kind, target);
    }
    if (!STATS.test(name)) return call(path, ...rest);
    const args = rest.map((arg) =>
      intercept(arg, ([error, stats], callback) => callback(error, watchedStats(stats, observer))),
    );
    return watchedStats(call(path, ...args), observer);
  });
}

function seeTree(folder: string, observer: Observer): void {
  observer.see('folder', folder);
  if (!fs.statSync(folder, { throwIfNoEntry: false })?.isDirectory()) return;
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    if (entry.isDirectory()) seeTree(resolve(folder, entry.name), observer);
    else if (entry.isSymbolicLink()) observer.see('unhashable', 'a listing that may follow a link');
  }
}

/** `fs`, telling the observer each file and folder that is read through it. */
export function observedFs(observer: Observer): typeof fs {
  const replace = (name: string, value: unknown): unknown =>
    name === 'promises' ? standIn(value as object, replace) : watched(name, value, observer);
  return standIn(fs, replace);
}
