import type { Rule } from '@ast-grep/napi';

const NAMED_IMPORT = /^import\s+(type\s+)?\{([^{}]+)\}\s*from\s*['"]([^'"$\\]+)['"]\s*;?$/;

const within = (rule: Rule): Rule => ({
  has: { kind: 'import_clause', has: { kind: 'named_imports', ...rule } },
});

/** `import { a } from 'b'` means each import of that name: beside others, in any order, renamed or as a type. */
export function importRule(code: string): Rule | undefined {
  const [, isType, list, source] = NAMED_IMPORT.exec(code) ?? [];
  const names = list?.split(',').flatMap((name) => name.trim() || []) ?? [];
  if (!source || names.length === 0 || !names.every((name) => /^(\w+|\$\$\$)$/.test(name))) return undefined;
  const specifiers = names
    .filter((name) => name !== '$$$')
    .map((name) => within({ has: { kind: 'import_specifier', has: { field: 'name', regex: `^${name}$` } } }));
  return {
    kind: 'import_statement',
    ...(isType && { regex: '^import\\s+type\\b' }),
    all: [
      { has: { field: 'source', regex: `^.${source.replace(/[\^.*+?()[\]{}|]/g, '\\$&')}.$` } },
      within({}),
      ...specifiers,
    ],
  };
}
