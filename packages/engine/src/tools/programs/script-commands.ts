import { basename, join } from 'node:path';
import { parse } from 'jsonc-parser';
import { readText } from '../../files';

export const MANAGERS: RegExp = /^(p?npm|yarn|bun)(\.cmd)?$/;

export function scriptsIn(folder: string): Record<string, string> {
  const manifest = parse(readText(join(folder, 'package.json')) ?? '') as
    { scripts?: Record<string, string> } | undefined;
  return manifest?.scripts ?? {};
}

/** The words of each command in a line of shell. It is only searched for flags, so quotes can be dropped. */
const commandsIn = (line: string): string[][] =>
  line.split(/[;&|\n]+/).map((part) => part.replace(/['"]/g, '').trim().split(/\s+/));

/** A command's words, and those of each command that it starts through a shell or a package script. */
export function startedBy(words: string[], scripts: Record<string, string>, met: string[] = []): string[][] {
  const line = /^(ba|z)?sh$/.test(basename(words[0] ?? '')) && /^-\w*c$/.test(words[1] ?? '') && words[2];
  if (line) return [words, ...commandsIn(line).flatMap((it) => startedBy(it, scripts, met))];
  const manager = words.findIndex((word) => MANAGERS.test(basename(word)));
  const at = words.findIndex((word, index) => index > manager && Object.hasOwn(scripts, word));
  const name = words[at] ?? '';
  if (manager === -1 || at === -1 || met.includes(name)) return [words];
  const lines = [
    scripts[`pre${name}`],
    [scripts[name], ...words.slice(at + 1)].join(' '),
    scripts[`post${name}`],
  ];
  const commands = lines.flatMap((it) => (it ? commandsIn(it) : []));
  return [words, ...commands.flatMap((it) => startedBy(it, scripts, [...met, name]))];
}
