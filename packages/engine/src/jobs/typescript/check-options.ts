import { parseTsconfig } from 'get-tsconfig';
import { parse } from 'jsonc-parser';

/** The options that say how strictly code is checked. They are rule settings; all others describe the revision. */
const CHECKS =
  /^(strict\w*|alwaysStrict|no(Implicit|Unused|Unchecked|Fallthrough|PropertyAccess|Check)\w*|allow(Unreachable|Unused|UmdGlobal)\w*|useUnknownInCatchVariables|exactOptionalPropertyTypes|checkJs|skipLibCheck|erasableSyntaxOnly|verbatimModuleSyntax|isolatedModules)$/;

/** Those that a tsconfig sets or inherits. Undefined if it cannot be read, which the compiler will explain. */
export function checksOf(tsconfig: string): Record<string, unknown> | undefined {
  try {
    const options = Object.entries(parseTsconfig(tsconfig).compilerOptions ?? {});
    return Object.fromEntries(options.filter(([name]) => CHECKS.test(name)));
  } catch {
    return undefined;
  }
}

/** What a tsconfig's own text says of them, or may inherit. */
export function checksInText(text: string): string {
  const { compilerOptions = {}, extends: base } = (parse(text) ?? {}) as {
    compilerOptions?: object;
    extends?: unknown;
  };
  return JSON.stringify([
    base,
    Object.entries(compilerOptions)
      .filter(([name]) => CHECKS.test(name))
      .sort(),
  ]);
}

/** The options that turn one set of checks into another. Null unsets one. */
export function changeOfChecks(
  own: Record<string, unknown> = {},
  todays: Record<string, unknown> = own,
): Record<string, unknown> {
  const names = Object.keys({ ...own, ...todays }).filter((name) => own[name] !== todays[name]);
  return Object.fromEntries(names.map((name) => [name, todays[name] ?? null]));
}
