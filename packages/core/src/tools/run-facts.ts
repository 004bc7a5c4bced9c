/** The part of a tool's record that keeps a run whole, and keeps it from writing. */
export interface RunFacts {
  /** Which files it judges, if its report does not say. Another run may list them, with `args` made from the first's. */
  judges?:
    'all' | { args(this: void, judging: string[]): string[]; read(stdout: string): string[] | undefined };
  /** The variables that switch off the suppression files of its add-ons. */
  env?: Record<string, string>;
  /** The names of the files in which an add-on lists old findings as settings, so that they cannot be switched off. */
  baselines?: RegExp;
  /** Its own flags that write a file or leave findings out, besides those that many tools have. */
  refuses?: RegExp;
  /** A key of its config that makes it fix what it finds, and the arguments that print a folder's config as JSON. */
  fixKey?: { name: string; args(this: void, judging: string[], folder: string): string[] };
  /** The file that it keeps with `--cache`, and deletes without. */
  cacheFile?: string;
}
