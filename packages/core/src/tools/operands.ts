const isOperand = (args: string[], index: number, withValue: RegExp): boolean =>
  !args[index]?.startsWith('-') && !withValue.test(args[index - 1] ?? '');

export const withoutOperands = (args: string[], withValue: RegExp): string[] =>
  args.filter((_, index) => !isOperand(args, index, withValue));

/** The files that a command line names. `withValue` matches the flags whose value is the next argument. */
export const operandsIn = (args: string[], withValue: RegExp): string[] =>
  args.filter((_, index) => isOperand(args, index, withValue));

/** Adds files to a command line that names none. */
export const withOperands = (args: string[], withValue: RegExp, operands: string[]): string[] =>
  operandsIn(args, withValue).length > 0 ? args : [...args, ...operands];
