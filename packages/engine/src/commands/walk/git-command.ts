// debt-collector splits `gitCommand` into git's arguments, and a shell would take its formats and globs for its own
// syntax. Other commands need a shell, for their pipes and quotes. Both kinds must work.

/** Text in quotes; or an unquoted format up to its last placeholder, and the rest of that word. */
const FORMAT = /'[^']*'|"[^"]*"|(?<!\S)(--[a-z]+=[^\s'"`$\\]*%(?:\([^\s'"`$\\)]*\)|\w+))([^\s'"`$\\]*)/g;

function replaceFormats(command: string, replace: (format: string) => string): string {
  return command.replace(FORMAT, (match: string, format: string | undefined, rest: string, at: number) => {
    if (format === undefined) return match;
    // In `--format=%H|head`, and in `$(git log --format=%H)`, the rest is for the shell.
    const after = command.slice(at + format.length);
    const isForShell = /^[|;&>]+\s*[\w./]/.test(after) || (after.startsWith(')') && command.includes('$('));
    return isForShell ? replace(format) + rest : replace(match);
  });
}

/** Git's arguments if the command needs no shell, and else the line for one. */
export function parseGitCommand(command: string): string[] | string {
  const [program, ...args] = command.trim().split(/\s+/);
  const needsShell = program !== 'git' || /['"`$\\|;&<>\n]/.test(replaceFormats(command.trim(), () => ''));
  return needsShell ? replaceFormats(command, (format) => `"${format}"`) : args;
}
