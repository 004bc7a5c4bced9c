import { Writable } from 'node:stream';
import { type Connection, createConnection } from 'vscode-languageserver';
import { createProtocolConnection } from 'vscode-languageserver/node';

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
export function connect(): { connection: Connection; ended: Promise<boolean> } {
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
