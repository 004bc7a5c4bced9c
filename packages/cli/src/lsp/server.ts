import { resolve } from 'node:path';
import { Writable } from 'node:stream';
import { pathToFileURL } from 'node:url';
import { messageOf } from '@nx-debt/core';
import {
  CodeActionKind,
  type Connection,
  DocumentDiagnosticReportKind,
  type InitializeParams,
  type ServerCapabilities,
  TextDocumentSyncKind,
  TextDocuments,
  createConnection,
} from 'vscode-languageserver';
import { TextDocument } from 'vscode-languageserver-textdocument';
import { createProtocolConnection } from 'vscode-languageserver/node';
import { tell } from '../terminal/print';
import { untilInterrupted } from '../terminal/until-interrupted';
import { SOURCE } from './diagnostics';
import { fileOf } from './files';
import { hoverAt, quickFixes } from './finding-help';
import { fixActions } from './fix-actions';
import { OpenFiles } from './open-files';
import { Publisher } from './publisher';

export interface ServerOptions {
  config?: string;
  revision?: string;
  hideOld?: boolean;
  /** `false` leaves the tree rules out. */
  tools?: boolean;
}

const capabilities = (pulls: boolean): ServerCapabilities => ({
  textDocumentSync: { openClose: true, change: TextDocumentSyncKind.Incremental, save: true },
  hoverProvider: true,
  codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
  ...(pulls && {
    diagnosticProvider: { identifier: SOURCE, interFileDependencies: true, workspaceDiagnostics: false },
  }),
});

function foldersOf({ workspaceFolders, rootUri, rootPath }: InitializeParams): string[] {
  const uris = workspaceFolders?.length
    ? workspaceFolders.map(({ uri }) => uri)
    : [rootUri ?? pathToFileURL(rootPath ?? '.').href];
  return uris.flatMap((uri) => fileOf(uri) ?? []);
}

function serveFiles(
  connection: Connection,
  publisher: Publisher,
  params: InitializeParams,
  options: ServerOptions,
): OpenFiles {
  const wantsStatus =
    (params.initializationOptions as { status?: boolean } | null | undefined)?.status === true;
  const sent = new Map<string, string>();
  const onUpdate = (): void => {
    publisher.update(files.shown());
    for (const [root, { status }] of files.sessions) {
      if (sent.get(root) === JSON.stringify(status)) continue;
      sent.set(root, JSON.stringify(status));
      if (status.problem) connection.console.warn(status.problem);
      if (wantsStatus) connection.sendNotification('nx-debt/status', status).catch(() => {});
    }
  };
  const warn = (text: string): void => void connection.window.showWarningMessage(`nx-debt: ${text}`);
  const config = options.config && resolve(options.config);
  const files = new OpenFiles(foldersOf(params), { ...options, config, onUpdate, warn });

  connection.onInitialized(() => files.start());
  connection.onHover(async ({ textDocument, position }) => {
    const judged = await files.judge(textDocument.uri);
    return judged && hoverAt(judged, position);
  });
  connection.onCodeAction(async ({ textDocument, range, context }) => {
    const judged =
      context.only?.includes(CodeActionKind.QuickFix) === false
        ? undefined
        : await files.judge(textDocument.uri);
    if (!judged) return [];
    const fixes = await fixActions(judged, range, (findings) => files.fixText(judged, findings));
    return [...fixes, ...(await quickFixes(judged, range))];
  });
  connection.languages.diagnostics.on(async ({ textDocument: { uri } }) => ({
    kind: DocumentDiagnosticReportKind.Full,
    items: await publisher.pull(uri, () => files.judge(uri).then(() => files.shownIn(uri).diagnostics)),
  }));
  return files;
}

/** Keeps stdout for the protocol. What a config prints there from now on goes to stderr. */
function takeStdout(): Writable {
  const write = process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
  // If the editor has gone, the end of stdin says so.
  return new Writable({ write: (chunk: Buffer, _, done) => void write(chunk, () => done()) });
}

/**
 * The library's own connection ends the process at once. This one resolves `ended`, with whether the editor asked
 * for a shutdown first, so that the server can stop its tools.
 */
function connect(): { connection: Connection; ended: Promise<boolean> } {
  let exit = (): void => {};
  const watchDog = { shutdownReceived: false, initialize: () => {}, exit: () => exit() };
  const ended = new Promise<boolean>((resolve) => (exit = () => resolve(watchDog.shutdownReceived)));
  process.stdin.on('end', exit).on('close', exit);
  const output = takeStdout();
  return {
    connection: createConnection(
      (logger) => createProtocolConnection(process.stdin, output, logger),
      watchDog,
    ),
    ended,
  };
}

/** Serves an editor on stdin and stdout. Resolves to whether it was ended in good order. */
export async function serve(options: ServerOptions): Promise<boolean> {
  const interrupted = untilInterrupted();
  // A promise that a config left to reject must not cost the user the server.
  process
    .removeAllListeners('unhandledRejection')
    .on('unhandledRejection', (error) => tell(messageOf(error)));
  const { connection, ended } = connect();
  const documents = new TextDocuments(TextDocument);
  let files: OpenFiles | undefined;
  const close = async (): Promise<void> =>
    void (await Promise.all([...(files?.sessions.values() ?? [])].map((it) => it.close())));

  connection.onInitialize((params) => {
    const publisher = new Publisher(connection, params.capabilities);
    files = serveFiles(connection, publisher, params, options);
    return {
      capabilities: capabilities(publisher.pulls),
      serverInfo: { name: SOURCE, version: NX_DEBT_VERSION },
    };
  });
  connection.onShutdown(close);
  documents.onDidChangeContent(({ document }) => files?.changed(document));
  documents.onDidSave(({ document }) => files?.saved(document.uri));
  documents.onDidClose(({ document }) => files?.closed(document.uri));
  documents.listen(connection);
  connection.listen();

  const isOrderly = await Promise.race([ended, interrupted.then(() => true)]);
  await close();
  return isOrderly;
}
