import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { createRequire } from 'node:module';
import { basename, join } from 'node:path';

const LICENCE_FILE = /^(\w+-)?(licen[cs]e|copying)/i;
/** The Apache licence asks for these too. */
const NOTICE_FILE = /^(notice|third-?party-?notice)/i;
/** A README's last section, where some packages keep their licence. */
const LICENCE_SECTION = /^(?:#+ *)?licen[cs]e\s*\n(?:[-=]+\n)?([^]*)/im;
/** Every licence that may be bundled disclaims a warranty. A mere name or link does not. */
const WHOLE_LICENCE = /warrant/i;

/** Packages whose published file already holds the code of others, which the bundler therefore never sees. */
const HOLDS: Record<string, string[]> = { astq: ['asty', 'cache-lru', 'pegjs-util'] };

function heldBy(folder: string): string[] {
  const { resolve } = createRequire(join(folder, 'package.json'));
  return (HOLDS[basename(folder)] ?? []).map((name) => {
    const found = resolve
      .paths(name)
      ?.map((it) => join(it, name))
      .find(existsSync);
    if (found === undefined) throw new Error(`${name}, which ${folder} holds, is not installed.`);
    return found;
  });
}

function licenceOf(root: string): string {
  // @nx/devkit keeps its licence beside its code.
  const folder = existsSync(join(root, 'dist/LICENSE')) ? join(root, 'dist') : root;
  const read = (name: RegExp): string[] =>
    readdirSync(folder, { withFileTypes: true })
      .filter((entry) => entry.isFile() && name.test(entry.name))
      .map((entry) => readFileSync(join(folder, entry.name), 'utf8').trim());
  const files = read(LICENCE_FILE);
  const texts =
    files.length > 0 ? files : read(/^readme/i).flatMap((it) => LICENCE_SECTION.exec(it)?.[1] ?? []);
  if (!texts.some((text) => WHOLE_LICENCE.test(text)))
    throw new Error(`${folder} is bundled, but has no licence text in a file or in its README.`);
  return [...texts, ...read(NOTICE_FILE)].join('\n\n').trim();
}

/** The licences of the bundled packages, which ask to travel with their code. `modules` are the bundled files. */
export function notices(modules: string[]): string {
  const bundled = new Set(
    modules.flatMap((id) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []),
  );
  const sections = [...bundled, ...[...bundled].flatMap(heldBy)].map((folder) => {
    const manifest = readFileSync(join(folder, 'package.json'), 'utf8');
    const { name, version, license } = JSON.parse(manifest) as Record<string, string>;
    return `${name} ${version} (${license})\n\n${licenceOf(folder)}\n`;
  });
  return ['nx-debt bundles these packages.\n', ...new Set(sections.sort())].join(`\n${'-'.repeat(80)}\n`);
}
