import type { ClientCapabilities, Connection, Diagnostic } from 'vscode-languageserver';

export interface Shown {
  diagnostics: Diagnostic[];
  /** Of the text, if the editor has it open. */
  version?: number;
}

/** Gets diagnostics to the editor. One that pulls asks only about open files, so the others are pushed to it too. */
export class Publisher {
  readonly pulls: boolean;
  readonly #connection: Connection;
  readonly #pushed = new Map<string, string>();
  readonly #pulled = new Map<string, string>();
  readonly #pulling: string[] = [];

  constructor(connection: Connection, { textDocument, workspace }: ClientCapabilities) {
    this.#connection = connection;
    // A tool's findings come after the editor has pulled, so it must be one that can be asked to pull again.
    this.pulls = textDocument?.diagnostic !== undefined && workspace?.diagnostics?.refreshSupport === true;
  }

  /** Takes all that is to be shown, by URI. An open text that is still being judged is there as undefined. */
  update(all: Map<string, Shown | undefined>): void {
    const isPulled = (shown?: Shown): boolean => this.pulls && shown?.version !== undefined;
    for (const uri of this.#pulled.keys()) if (!all.has(uri)) this.#pulled.delete(uri);
    for (const uri of this.#pushed.keys()) {
      if (all.has(uri) && !isPulled(all.get(uri))) continue;
      this.#pushed.delete(uri);
      this.#push(uri, { diagnostics: [] });
    }
    let isStale = false;
    for (const [uri, shown] of all) {
      if (!shown) continue;
      if (isPulled(shown)) {
        const had = this.#pulling.includes(uri) ? undefined : this.#pulled.get(uri);
        isStale ||=
          had !== undefined && had !== JSON.stringify(shown.diagnostics) && this.#pulled.delete(uri);
      } else if (this.#pushed.get(uri) !== JSON.stringify(shown)) {
        this.#pushed.set(uri, JSON.stringify(shown));
        this.#push(uri, shown);
      }
    }
    if (isStale) Promise.resolve(this.#connection.languages.diagnostics.refresh()).catch(() => {});
  }

  async pull(uri: string, judge: () => Promise<Diagnostic[]>): Promise<Diagnostic[]> {
    this.#pulling.push(uri);
    const diagnostics = await judge().finally(() => this.#pulling.splice(this.#pulling.indexOf(uri), 1));
    this.#pulled.set(uri, JSON.stringify(diagnostics));
    return diagnostics;
  }

  #push(uri: string, shown: Shown): void {
    // It fails only when the editor has gone, which ends the server.
    this.#connection.sendDiagnostics({ uri, ...shown }).catch(() => {});
  }
}
