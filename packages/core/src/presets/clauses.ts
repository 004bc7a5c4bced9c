// Parts of ast-grep rules that several presets share.

type Clause = Record<string, unknown>;

/** A comment that starts with the directive. */
export const directive = (regex: string): Clause => ({
  kind: 'comment',
  regex: `^(/[/*]+|<!--)\\s*${regex}`,
});

/** The name in `x.name`: in a chain over several lines, that is where the finding belongs. */
export const member = (regex: string): Clause => ({
  kind: 'property_identifier',
  regex: `^(${regex})$`,
  inside: { kind: 'member_expression' },
});

/** Anything in a file that imports from a specifier starting so. It tells apart libraries that share a name. */
export const inFileImporting = (regex: string): Clause => ({
  inside: {
    kind: 'program',
    stopBy: 'end',
    has: { kind: 'import_statement', has: { field: 'source', regex: `^.(${regex})` } },
  },
});
