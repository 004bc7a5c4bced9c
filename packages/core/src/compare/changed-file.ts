import type { Match } from '../match/matches';
import type { HiddenCause } from '../results';
import { alignLines } from './align-lines';

export type SideName = 'before' | 'after';

export const OTHER_SIDE = { before: 'after', after: 'before' } as const;

/** What a rule would match in a file, were it not for the cause. */
export interface UnseenMatch extends Match {
  cause: HiddenCause;
}

/** One value for the base's settings, and one for today's. */
export type BySettings<T> = Record<'base' | 'today', T>;

/** A match in a change that edits settings. Its `count` is the higher of the two. */
export interface JointMatch extends Match {
  /** How much of it each side's settings score. Without this, they agree. */
  counts?: BySettings<number>;
  /** The id of its rule in the base, if the change renames that rule. */
  baseRule?: string;
}

/** One version of a changed file. */
export interface Version {
  path: string;
  content: string;
  matches: JointMatch[];
  /** What this content would match at the file's other path, or without the mark of generated code. */
  unseen?: UnseenMatch[];
  /** It was too large, unreadable or binary, so nothing is known of its findings. */
  isSkipped?: boolean;
}

export type ChangedFile = Partial<Record<SideName, Version>>;

/** The lines of a changed file. They are split and aligned on first use, which most files never see. */
export class FileLines {
  readonly versions: ChangedFile;
  readonly #lines: Partial<Record<SideName, string[]>> = {};
  #labels?: Record<SideName, number[]>;

  constructor(versions: ChangedFile) {
    this.versions = versions;
  }

  lines(side: SideName): string[] {
    return (this.#lines[side] ??= this.versions[side]?.content.split('\n') ?? []);
  }

  /** Positive and equal on both sides for an untouched line; negative and equal for the lines of one hunk. */
  label(side: SideName, line: number): number {
    this.#labels ??= alignLines(this.lines('before'), this.lines('after'));
    return this.#labels[side][line - 1] ?? 0;
  }

  /** The first line with a label that `label` gave, or 0. */
  lineWith(side: SideName, label: number): number {
    return (this.#labels?.[side].indexOf(label) ?? -1) + 1;
  }
}
