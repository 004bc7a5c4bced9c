import { definePreset } from './define-preset';

const include = '**/*.{ts,tsx,mts,cts,vue,svelte,astro}';
const file = 'example.ts';

export const preset = definePreset('assertions', [
  {
    id: 'NON_NULL_ASSERTION',
    title: 'Non-null assertion',
    debtScore: 2,
    description: '`!` tells the compiler that a value is there, and nothing checks that it is.',
    howTo: 'Check for the value, give a default with `??`, or change the type so that it cannot be missing.',
    include,
    pattern: {
      any: [
        { kind: 'non_null_expression', regex: '!$' },
        { kind: 'public_field_definition', has: { regex: '^!$' } },
        { kind: 'variable_declarator', has: { regex: '^!$' } },
      ],
    },
    examples: {
      file,
      match: ['users.get(id)!.save();', 'class Cart { owner!: User; }', 'let user!: User;'],
      noMatch: ['const isNew = !user && id != 0;', "const hint = 'done!';"],
    },
  },
  {
    id: 'TYPE_ASSERTION',
    title: 'Type assertion',
    debtScore: 2,
    description: '`as` tells the compiler what type a value has, and nothing checks that it has.',
    howTo: 'Narrow the value with a check or a type guard, annotate its variable, or use `satisfies`.',
    include,
    pattern: {
      any: [
        { kind: 'as_expression', regex: String.raw`\bas\b`, not: { regex: String.raw`\bas\s+const$` } },
        // Only a grammar without JSX has the kind of `<T>value`, so it is known by its parts.
        { kind: 'type_arguments', nthChild: 1, not: { regex: String.raw`^<\s*const\s*>$` } },
      ],
    },
    examples: {
      file,
      match: [
        'const user = row as User;',
        'const user = <User>row;',
        { file: 'a.tsx', code: 'f(row as User);' },
      ],
      noMatch: [
        "const sizes = ['s', 'm'] as const;",
        "import { a as b } from './a';",
        'const user = load<User>(row) satisfies Map<string, User>;',
      ],
    },
  },
]);
