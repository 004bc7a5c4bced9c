// The page runs in a browser, where core cannot load, so it has its own copies of a few small functions.

const numbers = new Intl.NumberFormat('en-US', { maximumFractionDigits: 2 });
const days = new Intl.DateTimeFormat('en-US', { dateStyle: 'medium', timeZone: 'UTC' });
const months = new Intl.DateTimeFormat('en-US', { month: 'long', year: 'numeric', timeZone: 'UTC' });

export function number(value: number): string {
  return numbers.format(value);
}

export function signed(value: number): string {
  const size = number(Math.abs(value));
  return size === '0' ? size : `${value > 0 ? '+' : '−'}${size}`;
}

export function counted(count: number, noun: string): string {
  return `${number(count)} ${noun}${count === 1 ? '' : 's'}`;
}

export function share(part: number, whole: number): string {
  const percent = whole === 0 ? 0 : (100 * part) / whole;
  if (percent > 0 && percent < 1) return '<1%';
  return percent > 99 && percent < 100 ? '>99%' : `${number(Math.round(percent))}%`;
}

/** From an ISO date, or seconds since 1970. */
export function day(when: string | number): string {
  const date = new Date(typeof when === 'number' ? when * 1000 : when);
  return Number.isNaN(date.getTime()) ? String(when) : days.format(date);
}

/** From `2026-06`. */
export function month(name: string): string {
  return months.format(new Date(name));
}

export function shortHash(hash: string): string {
  return hash.slice(0, 8);
}

export function secondsOf(isoDate: string): number {
  return Date.parse(isoDate) / 1000;
}

const CENTURY = 100 * 365.25 * 24 * 3600;

/** The day on which a forecast reaches zero, as seen at the time `now`. */
export function dayOfZero(zero: string | null, now: number): string {
  if (zero === null) return 'Not falling';
  return secondsOf(zero) - now > CENTURY ? 'Over 100 years' : day(zero);
}
