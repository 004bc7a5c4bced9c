import { existsSync } from 'node:fs';
import { dirname, isAbsolute } from 'node:path';
import { pathToFileURL } from 'node:url';
import { findRoot, isFile, pathFrom } from '@nx-debt/engine';
import type { TextDocument } from 'vscode-languageserver-textdocument';
import { problemDiagnostic, toDiagnostic } from './diagnostics';
import { fileOf } from './files';
import type { Judged } from './finding-help';
import { linesOf } from './follow-edits';
import type { Shown } from './publisher';
import { Session, type SessionOptions } from './session';

interface OpenFile {
  document: TextDocument;
  file: string;
  /** It has not been edited since it was read from disk or saved. */
  isSaved: boolean;
  session?: Session;
}

/** The root of the workspace that a folder is in. Undefined if no config can hold there. */
function rootAt(folder: string, config?: string): string | undefined {
  if (!existsSync(folder)) return dirname(folder) === folder ? undefined : rootAt(dirname(folder), config);
  try {
    const found = findRoot({ cwd: folder, config });
    return found.isNx || found.config ? found.root : undefined;
  } catch {
    // There are two configs, or the named one is missing. An analyzer at the top of the trouble will say so.
    return config === undefined && dirname(folder) !== folder ? (rootAt(dirname(folder)) ?? folder) : folder;
  }
}

/** A config is code, so none is run for a file outside the editor's folders, or in an installed package. */
function rootOf(file: string, folders: string[], config?: string): string | undefined {
  const home = folders.find((folder) => {
    const path = pathFrom(folder, file);
    return !isAbsolute(path) && !/^\.\.\/|(^|\/)node_modules\//.test(path);
  });
  return home && rootAt(config === undefined ? dirname(file) : home, config);
}

/** The files that the editor has open, each with the session of its workspace. */
export class OpenFiles {
  readonly sessions = new Map<string, Session>();
  readonly #options: Omit<SessionOptions, 'root' | 'texts'>;
  readonly #folders: string[];
  readonly #open = new Map<string, OpenFile>();

  constructor(folders: string[], options: Omit<SessionOptions, 'root' | 'texts'>) {
    this.#folders = folders;
    this.#options = options;
  }

  /** So that there is a status before any file is opened. */
  start(): void {
    for (const folder of this.#folders) this.#sessionAt(rootAt(folder, this.#options.config))?.edited();
  }

  /** A text was opened or edited. */
  changed(document: TextDocument): void {
    const known = this.#open.get(document.uri);
    const file = known?.file ?? fileOf(document.uri);
    if (file === undefined) return;
    const open = { ...known, document, file, isSaved: !known && isFile(file) };
    this.#open.set(document.uri, open);
    this.#route(open);
    open.session?.edited();
  }

  saved(uri: string): void {
    const open = this.#open.get(uri);
    if (!open) return;
    open.isSaved = true;
    // It may be the first config.
    for (const other of this.#open.values()) this.#route(other);
    void open.session?.saved(open.file);
  }

  closed(uri: string): void {
    const session = this.#open.get(uri)?.session;
    this.#open.delete(uri);
    session?.edited();
  }

  /** Waits until the text has been judged. */
  async judge(uri: string): Promise<Judged | undefined> {
    await this.#open.get(uri)?.session?.settled;
    const open = this.#open.get(uri);
    const judged = open?.session?.judged(open.file);
    return open && judged && { uri, file: open.file, ...judged };
  }

  /** The judged text with some of its findings fixed. */
  async fixText({ uri, file, text }: Judged, findings: Judged['findings']): Promise<string | undefined> {
    return this.#open.get(uri)?.session?.fixText(file, text, findings);
  }

  /** The diagnostics of an open text, as it was last judged. */
  shownIn(uri: string): Shown {
    const { document, file = '', session } = this.#open.get(uri) ?? {};
    const judged = session?.judged(file);
    if (!document || !session || !judged) return { diagnostics: [], version: document?.version };
    const lines = linesOf(judged.text);
    const problems = session.problems
      .filter((it) => it.file === file)
      .map((it) => problemDiagnostic(it, lines));
    return {
      diagnostics: [...problems, ...judged.findings.map((it) => toDiagnostic(it, lines))],
      version: document.version,
    };
  }

  /** Those of the open texts, and the problems in other files. */
  shown(): Map<string, Shown | undefined> {
    const all = new Map<string, Shown | undefined>();
    for (const [uri, open] of this.#open) {
      const isJudged = open.session?.judged(open.file)?.text === this.#textOf(open);
      if (open.session) all.set(uri, isJudged ? this.shownIn(uri) : undefined);
    }
    const files = new Set([...this.#open.values()].flatMap(({ file, session }) => (session ? file : [])));
    for (const problem of [...this.sessions.values()].flatMap(({ problems }) => problems)) {
      if (problem.file && !files.has(problem.file))
        all.set(pathToFileURL(problem.file).href, { diagnostics: [problemDiagnostic(problem, [])] });
    }
    return all;
  }

  /** An unedited text whose file was moved or deleted is only a leftover. Counting it would make a move look like a copy. */
  #textOf({ document, file, isSaved }: OpenFile): string | undefined {
    return isSaved && !isFile(file) ? undefined : document.getText();
  }

  #route(open: OpenFile): void {
    const session = this.#sessionAt(rootOf(open.file, this.#folders, this.#options.config)) ?? open.session;
    if (session === open.session) return;
    for (const it of [open.session, session]) it?.edited();
    open.session = session;
  }

  #sessionAt(root: string | undefined): Session | undefined {
    if (root === undefined) return undefined;
    const texts = (): Record<string, string> =>
      Object.fromEntries(
        [...this.#open.values()].flatMap((open) => {
          const text = open.session === session ? this.#textOf(open) : undefined;
          return text === undefined ? [] : [[open.file, text]];
        }),
      );
    const session: Session = this.sessions.get(root) ?? new Session({ ...this.#options, root, texts });
    this.sessions.set(root, session);
    return session;
  }
}
