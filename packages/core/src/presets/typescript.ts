import { directive } from './clauses';
import { definePreset } from './define-preset';
import { TYPED_SCRIPTS } from './paths';

const include = TYPED_SCRIPTS;
const file = 'example.ts';

/** Written as code, so that the expressions in a component's template are searched too. */
const builtInType = (name: string): Record<string, unknown> => ({
  kind: 'predefined_type',
  regex: `^${name}$`,
  pattern: { context: `let a: ${name}`, selector: 'predefined_type' },
});

/** A database migration is numbered, and cannot use the types of a schema that will change after it. */
const MIGRATIONS = ['**/{migration,migrations}/**/*[0-9]*.ts', '**/{migration,migrations}/*[0-9]*/*.ts'];

export const preset = definePreset('typescript', [
  {
    id: 'TS_NOCHECK',
    title: 'File without type checking',
    debtScore: 20,
    description: '`@ts-nocheck` hides every type error in the file, also future ones.',
    howTo: 'Delete the comment and fix the errors. Mark those that must wait with `@ts-expect-error`.',
    include,
    pattern: directive(String.raw`@ts-nocheck\b`),
    examples: { file, match: ['// @ts-nocheck'], noMatch: ["const header = '// @ts-nocheck';"] },
  },
  {
    id: 'TS_IGNORE',
    title: 'Silenced type error',
    debtScore: 5,
    description: '`@ts-ignore` hides any error on the next line, and stays when the error is gone.',
    howTo: "Fix the type. If a library's types are wrong, use `@ts-expect-error` and say why.",
    include,
    pattern: directive(String.raw`@(ts|vue)-ignore\b`),
    examples: {
      file,
      match: [
        '// @ts-ignore\nrun(1);',
        { file: 'a.tsx', code: '<p>{/* @ts-ignore */}</p>' },
        { file: 'a.vue', code: '<template><!-- @vue-ignore --><Row :id="1" /></template>' },
      ],
      noMatch: ['// Never use @ts-ignore here.', "const hint = '@ts-ignore';"],
    },
  },
  {
    id: 'TS_EXPECT_ERROR',
    title: 'Known type error',
    debtScore: 2,
    description: 'Outside tests, `@ts-expect-error` marks code that the compiler holds to be wrong.',
    howTo: "Fix the type, or correct the library's types with a module augmentation.",
    include,
    pattern: directive(String.raw`@(ts|vue)-expect-error\b`),
    examples: {
      file,
      match: ['// @ts-expect-error\nrun(1);'],
      noMatch: ["const hint = '@ts-expect-error';"],
    },
  },
  {
    id: 'ANY',
    title: 'Explicit any',
    debtScore: 2,
    description: '`any` turns off type checking for a value and for all that is derived from it.',
    howTo: 'Write the real type, use a generic, or take `unknown` and narrow it.',
    include,
    exclude: ['**/*.d.ts', ...MIGRATIONS],
    pattern: {
      ...builtInType('any'),
      // In a constraint or a conditional type, `any` is a wildcard that types no value.
      not: { inside: { any: [{ kind: 'constraint' }, { kind: 'conditional_type' }], stopBy: 'end' } },
    },
    examples: {
      file,
      match: [
        'let user: any;',
        'send(user as any);',
        'const users: Array<any> = [];',
        { file: 'a.vue', code: '<template><Row :user="user as any" /></template>' },
        { file: 'a.svelte', code: '<p>{(user as any).name}</p>' },
      ],
      noMatch: ['expect.any(String); // any: string', 'type Call<F extends (...args: any[]) => any> = F;'],
    },
  },
  {
    id: 'DOUBLE_CAST',
    title: 'Cast through unknown',
    debtScore: 3,
    description: '`as unknown as T` forces a type that the compiler knows does not fit.',
    howTo: 'Correct one of the two types, convert the value, or check it with a type guard.',
    include,
    pattern: {
      ...builtInType('unknown'),
      inside: {
        kind: 'as_expression',
        regex: String.raw`as\s+unknown$`,
        inside: {
          any: [
            { kind: 'as_expression' },
            { kind: 'parenthesized_expression', inside: { kind: 'as_expression' } },
          ],
        },
      },
    },
    examples: {
      file,
      match: [
        'const user = row as unknown as User;',
        'const user = (row as unknown) as User;',
        { file: 'a.vue', code: '<template>{{ (row as unknown as User).name }}</template>' },
      ],
      noMatch: ['const data = JSON.parse(text) as unknown;', '// row as unknown as User'],
    },
  },
]);
