import { realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, isAbsolute, join, resolve } from 'node:path';
import {
  DebtError,
  type PathTest,
  type Printed,
  type Report,
  TOOLS,
  type Tool,
  type ToolConfig,
  folderOf,
  isInside,
  nameOf,
  readCustom,
  readLines,
  readSarif,
  shownLines,
  refusedWord,
  toolCalled,
} from '@nx-debt/core';
import { findFile } from '../../config/resolve-import';
import { isFile, readText } from '../../files';
import { type Program, configArguments, showLine } from './program';
import { isEditorConfig } from '../settings/settings';
import { MANAGERS, scriptsIn, startedBy } from './script-commands';
import { toolEnv } from './tool-env';

/** Programs that run the one named after them. */
const RUNNERS =
  /^(node|tsx|jiti|deno|bunx?|np[mx]|pnpm|yarn|python[\d.]*|uvx?|poetry|(ba|z)?sh|ruby|bundle|perl|php|run|exec)$/;
const TASK_RUNNERS =
  /^(make|just|task|nx|turbo|lerna|moon|gulp|grunt|env|cross-env|npm-run-all2?|run-[sp]|pwsh|powershell|cmd)$/;
/** The words with which a command hands over to tasks or packages whose own commands are not read. */
const HANDS_OVER =
  /^((make|just|task|nx|turbo|lerna|moon|gulp|grunt|npm-run-all2?|run-[sp])|(-r|--recursive|--filter|-w|-ws|--workspaces?|workspaces?)(=.*)?)$/;
/** A command that hides what it starts may start these. Tsconfigs are laid for every command. */
const LINTERS = Object.values<Tool>(TOOLS).filter((it) => it !== TOOLS.typescript);
const PYTHON_LINTERS = 'ruff mypy flake8 pylint pyright black isort bandit pycodestyle pydocstyle'.split(' ');
/** How Node, Python, Rust and Go end in a crash. */
const CRASH = /^Node\.js v\d+|^Traceback \(most recent call last\)|^thread '.*' .*panicked at|^panic: /m;
/** How a shell says that it could not start a program. */
const NOT_STARTED =
  /: (command )?not found\b|is not recognized as an internal|: line \d+: .*: (No such file|Permission denied)/;
const COMPLAINT = /\b(error|fatal|cannot|denied|no such|not (found|recognized))\b/i;

/** A program has no common way to tell its version, so its file stands for that. Lockfiles cover those from npm. */
function versionOf(program: string, cwd: string, env: NodeJS.ProcessEnv): string {
  const folders = /[\\/]/.test(program) ? [] : (env.PATH ?? env.Path ?? '').split(delimiter);
  const file = folders
    .flatMap((folder) => ['', '.exe', '.cmd'].map((end) => resolve(folder, program + end)))
    .find(isFile);
  const real = file ?? (isAbsolute(program) && isFile(program) ? program : undefined);
  if (!real || /[\\/]node_modules[\\/]/.test(real)) return '';
  const { size, mtimeMs } = statSync(real);
  return `${realpathSync(real)} ${size} ${mtimeMs}`;
}

async function read(format: ToolConfig['format'], { stdout, stderr }: Printed): Promise<Report> {
  if (/^\ufffd{2}.\0|^(.\0){4}/s.test(stdout)) throw new Error('it prints UTF-16, and only UTF-8 is read');
  if (format === 'sarif') return readSarif(stdout);
  // Unlike SARIF, half of such a report looks like a whole one.
  if (CRASH.test(stderr)) throw new Error('it crashed');
  if (typeof format === 'function') return readCustom(stdout, format);
  const report = readLines(stdout);
  if (report.findings.length === 0 && readLines(stderr).findings.some(({ path }) => /^\S+\.\w+$/.test(path)))
    throw new Error('it prints its findings on stderr, and only stdout is read');
  return report;
}

/** Angular's compiler prints on stderr, and spells paths from the folder of its tsconfig. */
function readNgc(words: string[], { stdout, stderr }: Printed): Report {
  if (CRASH.test(stderr)) throw new Error('it crashed');
  const project = words.find((_, index) => /^(-p|--project)$/.test(words[index - 1] ?? '')) ?? '';
  const folder = project.endsWith('.json') ? dirname(project) : project;
  const { findings } = readLines(`${stdout}\n${stderr}`);
  return {
    findings: findings.map((it) => (isAbsolute(it.path) ? it : { ...it, path: join(folder, it.path) })),
  };
}

/** A package manager echoes the script that it runs. */
const linesOf = (text: string): string[] => shownLines(text).filter((line) => !/^[>$] /.test(line));

/** A line that names a file is a finding in another layout. Beside findings that were read, it must start with the name. */
function unreadLine(
  stdout: string,
  hasFindings: boolean,
  isFile: (path: string) => boolean,
): string | undefined {
  const namesIn = (line: string): string[] => {
    const words = line.split(/[\s"',;()]+|:(?!\\)/);
    return [line.trim(), line.split(/:(?!\\)/)[0] ?? '', ...(hasFindings ? words.slice(0, 1) : words)];
  };
  // A note explains a finding, and a line such as "a.c: In function 'main':" leads up to some.
  return linesOf(stdout).find(
    (line) =>
      !/: note: |: .*:$/.test(line) && readLines(line).findings.length === 0 && namesIn(line).some(isFile),
  );
}

/** The exit code of a pipe or a script is only that of its last program. */
const whyUnread =
  (format: ToolConfig['format']): Program['whyUnread'] =>
  ({ stdout, stderr }, { findings }, isFile) => {
    const isEmpty = findings.length === 0 && (format === 'lines' || stdout.trim() === '');
    const complaint = linesOf(stderr).find(
      (line) => NOT_STARTED.test(line) || (isEmpty && COMPLAINT.test(line)),
    );
    if (complaint) return 'it printed an error, so its report may not be whole';
    const unread = format === 'lines' && unreadLine(stdout, findings.length > 0, isFile);
    return unread
      ? `the format "lines" cannot read "${unread.trim().slice(0, 200)}". Have it print only path:line: message, or give a function as its "format"`
      : undefined;
  };

const mainOf = (words: string[]): string | undefined =>
  words.find((word) => !/^-|^\w+=/.test(word) && !RUNNERS.test(basename(word)));

/** The team's own script, if that is the program. A bare name that no runner is given comes from the PATH. */
function scriptFile(main: string, words: string[], cwd: string): string[] {
  const isPath =
    /[\\/]/.test(main) || words.slice(0, words.indexOf(main)).some((it) => RUNNERS.test(basename(it)));
  const file = resolve(cwd, main);
  const found = isPath && (words.includes('node') ? findFile(file, isFile) : isFile(file) && file);
  return found ? [found] : [];
}

/** The files that a program finds by its name, as `.flake8`, `ruff.toml`, `.shellcheckrc` and `cspell.config.js`. */
function configTest(name: string, folder: string): PathTest {
  const own = name.replaceAll('.', '\\.');
  const anywhere = new RegExp(
    `^(\\.${own}(rc|ignore)?(\\.\\w+)?|\\.?${own}(\\.config\\.\\w+|rc|\\.(toml|ini|cfg)))$`,
  );
  // Elsewhere, this may be a workflow or a chart that is named after the program.
  const atStart = new RegExp(`^${own}\\.(jsonc?|ya?ml)$`);
  return (path) =>
    path.includes(name) &&
    (anywhere.test(nameOf(path)) || (atStart.test(nameOf(path)) && isInside(folderOf(path), `${folder}/`)));
}

function assertReadOnly(started: string[][]): void {
  const [command = []] = started;
  for (const words of started) {
    const flag = refusedWord(words, toolCalled);
    if (flag === undefined) continue;
    const place = words === command ? 'it' : `\`${words.join(' ')}\``;
    throw new DebtError(
      `\`${showLine(command)}\` cannot run: remove ${flag} from ${place}. nx-debt only reads a tool's findings, and all of them.`,
    );
  }
}

export function commandProgram({ command = [], format }: ToolConfig, root: string, folder: string): Program {
  const cwd = join(root, folder);
  const scripts = scriptsIn(cwd);
  const started = startedBy(command, scripts);
  assertReadOnly(started);
  const [first = ''] = command;
  // Each program that a package script or a shell starts has its own settings.
  const programs = started
    .filter((words) => startedBy(words, scripts).length === 1)
    .map((words) => {
      const main = mainOf(words) ?? words[0] ?? first;
      const name = /^[\w.-]+$/.test(basename(main)) ? basename(main) : basename(first);
      return {
        name,
        words,
        known: toolCalled(main),
        isConfig: configTest(name, folder),
        script: scriptFile(main, words, cwd),
      };
    });
  // A wrapper script may start any program that it names.
  const wrappers = programs.flatMap(({ script }) => script).filter((file) => !/\.[cm]?[jt]s$/.test(file));
  const words = new Set([
    ...started.map(([it = '']) => it),
    ...wrappers.flatMap(
      (file) =>
        readText(file)
          ?.slice(0, 20_000)
          .match(/\b[a-z][\w.-]+/g) ?? [],
    ),
  ]);
  const env = toolEnv(cwd, false);
  const { name = basename(first), known } = programs.find((it) => it.known) ?? programs[0] ?? {};
  const ngc = format === 'lines' && programs.find((it) => it.name === 'ngc');
  const ofManagers = started.filter(([it = '']) => MANAGERS.test(basename(it))).flat();
  const handsOver = [...programs.map((it) => it.name), ...ofManagers].some((it) => HANDS_OVER.test(it));
  const tools = handsOver ? LINTERS : programs.flatMap((it) => it.known ?? []);
  const isOpaque = handsOver || programs.some(({ script }) => script.length > 0);
  const manifestKeys = [
    ...(handsOver || started.length > startedBy(command, {}).length ? ['scripts'] : []),
    ...programs.map((it) => it.name).filter((it) => !TASK_RUNNERS.test(it)),
    ...tools.flatMap((it) => it.manifestKeys ?? []),
  ];
  return {
    name,
    suppressions: known?.suppressions,
    version: [...words].map((word) => versionOf(word, cwd, env)).join(''),
    isScript:
      RUNNERS.test(basename(first)) ||
      TASK_RUNNERS.test(basename(first)) ||
      (/[\\/]/.test(first) && !first.includes('node_modules')),
    line: (paths = []) => [...command, ...paths],
    failsWhenClean: /^(e?grep|rg|git grep)$/.test(name === 'git' ? `git ${command[1]}` : name),
    shown: showLine(command),
    isConfig: (path) =>
      isEditorConfig(path) ||
      programs.some((it) => it.isConfig(path)) ||
      tools.some((it) => it.settings.test(path)),
    named: [...programs.flatMap(({ script }) => script), ...configArguments(started.flat())],
    manifestKeys: [...new Set(manifestKeys)],
    sections: [...words, ...started.flat(), ...(isOpaque ? PYTHON_LINTERS : [])]
      .map((it) => basename(it))
      .filter((it) => it && !RUNNERS.test(it)),
    readsTsconfigs: true,
    whyUnread: whyUnread(format),
    read: (printed) => (ngc ? readNgc(ngc.words, printed) : read(format, printed)),
  };
}
