export const rule = (id: string, rest: object = {}) => ({
  id,
  title: `Title of ${id}`,
  debtScore: 1,
  ...rest,
});

export const TODO = rule('TODO', { text: 'TODO', howTo: 'Do it.' });

/** A JSON config with the TODO rule, as files to write. */
export const config = (rest: object = {}) => ({
  'debt.config.json': { include: ['**/*.{ts,js}'], fileRules: [TODO], ...rest },
});

/** An ES module config from the source of its rules. */
export const moduleConfig = (rules: string, rest = '') => ({
  'debt.config.mjs': `export default { include: '**/*.ts', ${rest} fileRules: [${rules}] };`,
});

export const matchRule = (id: string, source: string, rest = '') =>
  `{ id: '${id}', title: '${id}', debtScore: 1, ${rest} matchRule: ${source} }`;

/** Findings as `path:line RULE`. */
export const places = (findings: { path: string; line?: number; rule: string }[]) =>
  findings.map(({ path, line, rule }) => `${path}${line ? `:${line}` : ''} ${rule}`);

export const findingsOf = (check) =>
  places(check.files.flatMap(({ path, findings }) => findings.map((it) => ({ path, ...it })))).sort();

/** Lines that differ from each other and from those of another name, as real code does. */
export const code = (name: string, count = 12) =>
  Array.from({ length: count }, (_, index) => `export const ${name}${index} = ${name}Of(${index});\n`).join(
    '',
  );
