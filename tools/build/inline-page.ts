import { readFileSync } from 'node:fs';
import { type Plugin, build } from 'rolldown';

const SUFFIX = '?inline';
const PREFIX = '\0inline:';

async function bundleForBrowser(input: string, inlined: string[]): Promise<string> {
  const { output } = await build({
    input,
    platform: 'browser',
    write: false,
    output: { format: 'iife', minify: true },
  });
  inlined.push(...output[0].moduleIds);
  // A browser changes these as it reads the page, and the script then no longer has the hash that allows it to run.
  if (/[\0\r]/.test(output[0].code))
    throw new Error(`The script of ${input} has a NUL or a carriage return in it.`);
  return output[0].code;
}

/** `import text from './file?inline'` gives a stylesheet, or a script bundled for the browser, as a string. */
export function inlinePage(inlined: string[]): Plugin {
  return {
    name: 'inline-page',
    resolveId: {
      filter: { id: /\?inline$/ },
      async handler(specifier, importer) {
        const resolved = await this.resolve(specifier.slice(0, -SUFFIX.length), importer);
        return resolved && `${PREFIX}${resolved.id}.js`;
      },
    },
    load: {
      filter: { id: /inline:/ },
      async handler(id) {
        const file = id.slice(PREFIX.length, -'.js'.length);
        const text = file.endsWith('.css')
          ? readFileSync(file, 'utf8')
          : await bundleForBrowser(file, inlined);
        return `export default ${JSON.stringify(text)};`;
      },
    },
  };
}
