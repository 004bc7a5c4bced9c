/** A fault that the user can mend. Its message is all they need, so it is shown without a stack. */
export class DebtError extends Error {
  override name = 'DebtError';
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}
