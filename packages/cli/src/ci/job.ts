import { DebtError } from '@nx-debt/core';

/** What a job was started for. Commits are given by their hashes. */
export type Trigger =
  | {
      kind: 'request';
      /** The branch that the pull or merge request is for. */
      target: string;
      /** Whether the checkout is the host's trial merge of the request, given its commit and parents. */
      isTrialMerge(head: string, parents: string[]): boolean;
      /** Otherwise, the commit that the host says the request starts from. */
      base?: string;
    }
  | { kind: 'queue'; base: string }
  /** Also a run by schedule or by hand, which has no `before`. */
  | { kind: 'push'; before?: string; isForced?: boolean; isProtected: boolean };

export interface Comment {
  id: number;
  body?: string;
  user?: { id: number; login: string; type: string } | null;
  author?: { id: number };
}

/** The comments of one pull or merge request. Paths are from the API's address. */
export interface Thread {
  list: string;
  edit(id: number): [method: string, path: string];
  /** Of the comments that look like a report, the one that the token's owner wrote. */
  findOwn(reports: Comment[], get: (path: string) => Promise<unknown>): Promise<Comment | undefined>;
}

/** A CI job, as its host describes it. */
export interface Job {
  host: 'github' | 'gitlab';
  trigger: Trigger;
  /** The commit that the job was started for. For a request it is the last of its branch, and not the trial merge. */
  commit?: string;
  /** A later run has a higher number, and one that is run again keeps its own. */
  run: number;
  defaultBranch?: string;
  isOnDefaultBranch: boolean;
  thread?: Thread;
  /** The server whose git takes the API's token. */
  server?: string;
  /** The names of the variables that hold the API's address and its token, and advice for a token that is refused. */
  api: { address: string; token: string; advice: string };
}

/** A host writes zeros for "none". Anything but a hash must not reach git. */
export function commitIn(name: string, value: string | undefined): string | undefined {
  if (!value || /^0+$/.test(value)) return undefined;
  if (!/^[0-9a-f]{40,64}$/.test(value)) throw new DebtError(`${name} is not the hash of a commit: ${value}`);
  return value;
}
