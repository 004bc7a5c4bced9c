import type { CommandTool, Printed, Report } from '@nx-debt/core';

/** A named tool or a command of the user's, ready to run. */
export interface Program extends Pick<
  CommandTool,
  'allowEmpty' | 'judges' | 'fixKey' | 'manifestKeys' | 'readsTsconfigs' | 'suppressions'
> {
  name: string;
  /** Changes when the program is updated. */
  version: string;
  /** Its command line. `paths` narrow it to some files, or a named tool to some folders. */
  line(paths?: string[]): string[];
  shown: string;
  /** Whether it takes a file for a config, and the files that its command line gives it as settings. */
  isConfig(path: string): boolean;
  named: string[];
  /** The names of the sections that it may read in Python's manifests. */
  sections?: string[];
  /** It is a script or starts one, and so may also generate or build. */
  isScript?: boolean;
  /** Like grep, it exits with 1 when it finds nothing. */
  failsWhenClean?: boolean;
  /** For a format in which any text is a report: why this one may be only a part of what the tool found. */
  whyUnread?(
    printed: Printed,
    report: Pick<Report, 'findings'>,
    isFile: (path: string) => boolean,
  ): string | undefined;
  /** Throws if what was printed is no whole report. */
  read(printed: Printed): Report | Promise<Report>;
}

const TAKES_SETTINGS = /^(-c|--(config|rc|rule)[\w-]*|--ignore-(path|file))$/;

/** The values of the flags that name a config. */
export const configArguments = (args: string[]): string[] =>
  args.flatMap((arg, index) => {
    const [flag = '', value = args[index + 1]] = arg.split(/=(.*)/s);
    return TAKES_SETTINGS.test(flag) && value ? value : [];
  });

export const showLine = (line: string[]): string =>
  line.map((word) => (/^[\w@%+=:,./-]+$/.test(word) ? word : JSON.stringify(word))).join(' ');
