// TypeScript's parser judges the rewrites, since the one that makes them accepts too much.
import fc from 'fast-check';
import ts from 'typescript';
import { runFix } from './fix.fixture';

const OPERATORS = '?? || && | & == < > in instanceof << + - * / **'.split(' ');
/** Code with an `@` for each operand. */
const FORMS = [
  ...OPERATORS.map((operator) => `@ ${operator} @`),
  ...[
    '!@',
    '-@',
    '+@',
    '@-@',
    'typeof @',
    'void @',
    'await @',
    'yield @',
    '@ as T',
    '@ satisfies T',
    '@!',
    '(@)',
  ],
  ...['@.p', '@?.p', '@[@]', '@(@)', '@?.(@)', '@<T>(@)', '@`t`', 'new @', 'new @(@)', '`${@}`'],
  ...['@ ? @ : @', '@, @', 'v = @', '() => @', '[@]', '[...@]', '{ k: @ }', '{ ...@ }', 'class extends @ {}'],
];
const ATOMS = [
  'a',
  'b.c',
  '1',
  '1.5',
  "'s'",
  '/r/',
  'this',
  'v++',
  '--v',
  '[]',
  '{}',
  'function () {}',
  'g<T>()',
];
const STATEMENTS = [
  ...['@;', 'v = w\n@\nw', 'v = w;\n@;\n[w] = v', 'if (v) @\nelse w', 'return @;', 'const k = @, l = 1;'],
  ...['for (let i = @; ; );', 'for (const i of @);', 'switch (v) { case w: v\n@ }', 'v = () => {}\n@'],
];

const fillIn = (form: string, operands: string[]): string =>
  form.replace(/@/g, () => operands.shift() as string);

/** Code in which each of the marks stands once, at any depth. It need not be valid. */
function code(marks: string[], depth: number): fc.Arbitrary<string> {
  const leaf = marks.length === 0 ? fc.constantFrom(...ATOMS) : fc.constant(marks.join(' + '));
  if (depth === 0) return leaf;
  const nested = fc.tuple(fc.constantFrom(...FORMS), fc.nat(), fc.nat()).chain(([form, ...picks]) => {
    const count = form.split('@').length - 1;
    const operands = Array.from({ length: count }, (_, at) =>
      code(
        marks.filter((_, index) => (picks[index] as number) % count === at),
        depth - 1,
      ),
    );
    return fc.tuple(...operands).map((all) => fillIn(form, [...all]));
  });
  return fc.oneof({ arbitrary: leaf, weight: 1 }, { arbitrary: nested, weight: 3 });
}

const isLogic = (node: ts.Node, ...operators: string[]): boolean =>
  ts.isBinaryExpression(node) && operators.includes(ts.tokenToString(node.operatorToken.kind) as string);

/** The tree without its parentheses; undefined if the code is not valid. */
function structure(text: string): string | undefined {
  const file = ts.createSourceFile('a.ts', text, ts.ScriptTarget.Latest);
  let isValid = (file as unknown as { parseDiagnostics: unknown[] }).parseDiagnostics.length === 0;
  const print = (node: ts.Node): string => {
    if (ts.isParenthesizedExpression(node)) return print(node.expression);
    const children: ts.Node[] = [];
    node.forEachChild((child) => void children.push(child));
    // The compiler reports these after parsing.
    if (ts.isIdentifier(node) && /^(await|yield)$/.test(node.text)) isValid = false;
    if (isLogic(node, '??') && children.some((it) => isLogic(it, '||', '&&'))) isValid = false;
    if (isLogic(node, '||', '&&') && children.some((it) => isLogic(it, '??'))) isValid = false;
    const isChain =
      ts.isOptionalChain(node) || (ts.isTaggedTemplateExpression(node) && ts.isOptionalChain(node.tag));
    const { operator = '', text: name = '' } =
      node === file ? {} : (node as { operator?: number; text?: string });
    return `(${ts.SyntaxKind[node.kind]}${isChain ? '?' : ''}${operator} ${name}${children.map(print).join('')})`;
  };
  const printed = print(file);
  return isValid ? printed : undefined;
}

const PATTERNS = ['old($A, $B)', '$A.old($B)', '$A.old($B) === 0'];

test('a rewrite has the structure of its template, in the structure that was around it', async () => {
  const rewrite = fc.record({
    pattern: fc.constantFrom(...PATTERNS),
    template: code(['$A', '$B'], 2),
    A: code([], 2),
    B: code([], 1),
    statement: fc.constantFrom(...STATEMENTS),
    around: code(['§'], 2),
  });
  const runs = Number(process.env.FIX_RUNS ?? 400);
  let fixed = 0;
  await fc.assert(
    fc.asyncProperty(rewrite, async ({ pattern, template, A, B, statement, around }) => {
      const filled = (text: string, wrap = (it: string) => it): string =>
        text.replace(/\$([AB])/g, (_, name) => wrap(name === 'A' ? A : B));
      const wrapped = (it: string): string => `(${it})`;
      const program = (site: string, guard = ''): string =>
        `async function* f() {\n${fillIn(statement, [guard + around.replace('§', () => site)])}\n}`;
      // The `;` that makes a statement of its own is no part of the structure.
      const guard = /\n@/.test(statement) ? ';' : '';
      const intended = (text: string): string | undefined =>
        structure(program(wrapped(filled(text, wrapped)), guard).replace(';\n;', ';\n'));
      const before = program(filled(pattern));
      // `() => { k: 1 }` returns no object.
      const isPlain = !/Labeled/.test(structure(`async function* f() { (${template}) }`) ?? 'Labeled');
      fc.pre(isPlain && structure(before) !== undefined && structure(before) === intended(pattern));
      const { text, bytes } = await runFix({ pattern, fix: template }, before);
      if (!bytes) return;
      fixed++;
      // With all those parentheses, the judge cannot read `a << (g<T>())`. The rewrite must still be valid.
      expect([text, structure(text) ?? 'not valid']).toEqual([text, intended(template) ?? structure(text)]);
    }),
    { seed: Number(process.env.FIX_SEED ?? 20), numRuns: runs },
  );
  expect(fixed).toBeGreaterThan(runs / 2);
});
