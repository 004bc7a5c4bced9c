/** Whether a command line names files. `withValue` matches the flags whose value is the next argument. */
export const hasOperands = (args: string[], withValue: RegExp): boolean =>
  args.some((arg, index) => !arg.startsWith('-') && !withValue.test(args[index - 1] ?? ''));
