function fail(text: string): void {
  // A hook's exit code 2 would keep a coding assistant working.
  if (process.argv[2] === 'hook') process.stdout.write(`${JSON.stringify({ systemMessage: text })}\n`);
  else process.stderr.write(`${text}\n`, () => process.exit(2));
}

/**
 * Node ends a crash with exit code 1, which is the gate's. This file imports nothing, so it also catches
 * a crash while the program's own code loads.
 */
export function launch(program: () => Promise<unknown>): void {
  const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
  if (major < 20 || (major === 20 && minor < 19))
    return fail(`nx-debt needs Node 20.19 or later, and this is ${process.versions.node}.`);
  program().catch((error: unknown) => {
    const { message = String(error), stack = message } = (error ?? {}) as Partial<Error>;
    const text = process.env.NX_DEBT_DEBUG
      ? stack
      : `${message.split('\n')[0]} Set NX_DEBT_DEBUG=1 to see where.`;
    fail(text);
  });
}
