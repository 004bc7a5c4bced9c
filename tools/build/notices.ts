import { readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';

/** The licences of the bundled packages, which ask to travel with their code. `modules` are the bundled files. */
export function notices(modules: string[]): string {
  const folders = new Set(
    modules.flatMap((id) => /^[^\0]*node_modules[\\/](@[^\\/]+[\\/])?[^\\/]+/.exec(id)?.[0] ?? []),
  );
  const sections = [...folders].map((folder) => {
    const { name, version, license } = JSON.parse(
      readFileSync(join(folder, 'package.json'), 'utf8'),
    ) as Record<string, string>;
    const file = readdirSync(folder).find((it) => /^(licen[cs]e|copying)/i.test(it));
    return `${name} ${version} (${license})\n\n${file ? readFileSync(join(folder, file), 'utf8').trim() : ''}\n`;
  });
  return ['nx-debt bundles these packages.\n', ...new Set(sections.sort())].join(`\n${'-'.repeat(80)}\n`);
}
