import { type ChildProcessWithoutNullStreams, spawn } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import {
  type Diagnostic,
  type InitializeResult,
  type MessageConnection,
  type PublishDiagnosticsParams,
  type Range,
  createMessageConnection,
} from 'vscode-languageserver/node';

/** Plays an editor to `nx-debt lsp`, for the tests and the benchmark. Paths are from its folder. */
export class Editor {
  readonly child: ChildProcessWithoutNullStreams;
  readonly connection: MessageConnection;
  readonly ended: Promise<number | null>;
  /** The last `nx-debt/status`. */
  status?: Record<string, unknown>;
  refreshes = 0;
  /** What the server asked to show the user. */
  readonly messages: string[] = [];
  stderr = '';
  readonly #root: string;
  readonly #texts = new Map<string, { text: string; version: number }>();
  readonly #published = new Map<string, PublishDiagnosticsParams>();
  #onPublish = (): void => {};

  /** `args` are Node's. */
  constructor(root: string, args: string[], env: NodeJS.ProcessEnv = process.env) {
    this.#root = root;
    this.child = spawn(process.execPath, args, { cwd: root, env });
    this.child.stderr.on('data', (chunk: Buffer) => (this.stderr += chunk.toString()));
    this.ended = new Promise((resolve) => this.child.on('close', resolve));
    this.connection = createMessageConnection(this.child.stdout, this.child.stdin);
    this.connection.onNotification('textDocument/publishDiagnostics', (params: PublishDiagnosticsParams) => {
      this.#published.set(params.uri, params);
      this.#onPublish();
    });
    this.connection.onNotification(
      'nx-debt/status',
      (status: Record<string, unknown>) => void (this.status = status),
    );
    this.connection.onRequest('workspace/diagnostic/refresh', () => void this.refreshes++);
    this.connection.onRequest(
      'window/showMessageRequest',
      ({ message }: { message: string }) => void this.messages.push(message),
    );
    this.connection.listen();
  }

  uri(path: string): string {
    return pathToFileURL(join(this.#root, path)).href;
  }

  async initialize(capabilities: object = {}): Promise<InitializeResult> {
    const params = {
      processId: null,
      rootUri: this.uri(''),
      capabilities,
      initializationOptions: { status: true },
    };
    const result = await this.connection.sendRequest<InitializeResult>('initialize', params);
    await this.connection.sendNotification('initialized', {});
    return result;
  }

  open(path: string, text: string = readFileSync(join(this.#root, path), 'utf8')): Promise<void> {
    this.#texts.set(path, { text, version: 1 });
    return this.#notify('didOpen', path, { languageId: '', version: 1, text });
  }

  /** Replaces a range, or the whole text. Only a whole text can be saved afterwards. */
  type(path: string, text: string, range?: Range): Promise<void> {
    const version = (this.#texts.get(path)?.version ?? 0) + 1;
    this.#texts.set(path, { text, version });
    return this.#notify('didChange', path, { version }, { contentChanges: [{ text, range }] });
  }

  save(path: string): Promise<void> {
    writeFileSync(join(this.#root, path), this.#texts.get(path)?.text ?? '');
    return this.#notify('didSave', path);
  }

  close(path: string): Promise<void> {
    this.#texts.delete(path);
    return this.#notify('didClose', path);
  }

  ask<T>(method: string, path: string, params: object = {}): Promise<T> {
    return this.connection.sendRequest(`textDocument/${method}`, {
      textDocument: { uri: this.uri(path) },
      ...params,
    });
  }

  /** What has been pushed for the file's current text, if anything. */
  pushed(path: string): Diagnostic[] | undefined {
    const params = this.#published.get(this.uri(path));
    return params?.version === this.#texts.get(path)?.version ? params?.diagnostics : undefined;
  }

  /** Waits for the diagnostics of the file's current text. */
  diagnostics(path: string): Promise<Diagnostic[]> {
    return new Promise((resolve, reject) => {
      this.#onPublish = () => {
        const diagnostics = this.pushed(path);
        if (diagnostics) resolve(diagnostics);
        else if (this.child.exitCode !== null) reject(new Error(`The server has ended.\n${this.stderr}`));
      };
      this.child.removeAllListeners('exit').on('exit', this.#onPublish);
      this.#onPublish();
    });
  }

  /** Resolves to the server's exit code. */
  async quit(): Promise<number | null> {
    await this.connection.sendRequest('shutdown');
    await this.connection.sendNotification('exit');
    return this.ended;
  }

  #notify(method: string, path: string, document: object = {}, rest: object = {}): Promise<void> {
    return this.connection.sendNotification(`textDocument/${method}`, {
      textDocument: { uri: this.uri(path), ...document },
      ...rest,
    });
  }
}
