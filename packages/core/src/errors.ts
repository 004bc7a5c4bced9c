/** What stands before the host of an address, and a token in its query. A password may hold a slash, and a port is none. */
const CREDENTIAL =
  /(?<=:\/\/)(?:[^\s/]+|[^\s/:]+:(?!\d+\/)[^\s@]+)(?=@)|(?<=[?&][\w-]*(?:token|key|signature)=)[^\s&'"]+/gi;

/** A fault that the user can mend. Its message is all they need, so it is shown without a stack. */
export class DebtError extends Error {
  override name = 'DebtError';

  /** All that git, an installer or a tool says of a failure passes through here, on its way to a log or a report. */
  constructor(message?: string, options?: ErrorOptions) {
    super(message?.replace(CREDENTIAL, '***'), options);
  }
}

export function messageOf(error: unknown): string {
  const message = (error as { message?: unknown } | null | undefined)?.message;
  return typeof message === 'string' ? message : String(error);
}
