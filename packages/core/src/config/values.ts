export const SEVERITIES = ['info', 'warning', 'error', 'blocker'] as const;

/** Reads `'/source/flags'`, or a bare source. Throws a SyntaxError if it is no regular expression. */
export function toRegExp(value: string | RegExp): RegExp {
  if (typeof value !== 'string') return value;
  const [, source, flags] = /^\/(.+)\/([dgimsuvy]*)$/s.exec(value) ?? [];
  return new RegExp(source ?? value, flags);
}

/** The `YYYY-MM-DD` of a date or ISO date string; undefined if it is no day of the calendar. */
export function toDay(value: string | Date): string | undefined {
  if (typeof value !== 'string')
    return Number.isNaN(value.getTime()) ? undefined : value.toISOString().slice(0, 10);
  const day = /^\d{4}-\d\d-\d\d(?=$|[T ])/.exec(value.trim())?.[0];
  return day !== undefined && toDay(new Date(day)) === day ? day : undefined;
}

/** An accent may be one character or two, and an editor shows no difference. */
export const spellingsOf = (text: string): string[] => [
  ...new Set([text, text.normalize('NFC'), text.normalize('NFD')]),
];
