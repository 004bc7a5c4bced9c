/**
 * Node ends a crash with exit code 1, which is the gate's. This file imports nothing, so it also catches
 * a crash while the program's own code loads.
 */
export function launch(program: () => Promise<unknown>): void {
  program().catch((error: unknown) => {
    const { message = String(error), stack = message } = (error ?? {}) as Partial<Error>;
    const text = process.env.NX_DEBT_DEBUG
      ? stack
      : `${message.split('\n')[0]} Set NX_DEBT_DEBUG=1 to see where.`;
    process.stderr.write(`${text}\n`, () => process.exit(2));
  });
}
