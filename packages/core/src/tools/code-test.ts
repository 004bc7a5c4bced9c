const toRegExp = (patterns: string[]): RegExp =>
  new RegExp(
    `^(?:${patterns.map((it) => it.replace(/\*+|[^\w]/g, (part) => (part[0] === '*' ? '.*' : `\\${part}`))).join('|')})$`,
    's',
  );

/** Tests a tool's rule ids against `codes`. Unlike in a glob, `*` also stands for a `/`. */
export function codeTest(codes: string[]): (code: string | undefined) => boolean {
  const wanted = codes.filter((it) => !it.startsWith('!'));
  const unwanted = codes.filter((it) => it.startsWith('!')).map((it) => it.slice(1));
  const [isWanted, isUnwanted] = [toRegExp(wanted), toRegExp(unwanted)];
  return (code = '') =>
    (wanted.length === 0 || isWanted.test(code)) && !(unwanted.length > 0 && isUnwanted.test(code));
}
