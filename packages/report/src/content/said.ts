import type { Finding } from '@nx-debt/core';

/** What a tool or a rule said of a finding, as in "TS2532: Object is possibly 'undefined'." */
export function said({ code, message }: Pick<Finding, 'code' | 'message'>): string | undefined {
  if (code === undefined || !message) return code ?? message;
  return message.startsWith(`${code} `) || message.endsWith(`[${code}]`) ? message : `${code}: ${message}`;
}
