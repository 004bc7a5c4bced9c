import { definePreset } from './define-preset';
import { ALL_STYLES } from './paths';

const file = 'example.scss';

export const preset = definePreset('styles', [
  {
    id: 'CSS_IMPORTANT',
    title: '!important',
    debtScore: 1,
    description: 'It can only be overridden by another `!important`, so they multiply.',
    howTo: 'Lower the specificity of the rule that it fights, or order the two with `@layer`.',
    include: ALL_STYLES,
    pattern: { kind: 'important', regex: 'important|IMPORTANT' },
    examples: {
      file,
      match: [
        'a { color: $link !important; }',
        { file: 'a.vue', code: '<style>a { top: 0 !important }</style>' },
        { file: 'a.ts', code: "@Component({ styles: 'a { top: 0 !important }' })\nclass A {}" },
      ],
      noMatch: ['// color: red !important;', 'a::after { content: "!important"; } /* !important */'],
    },
  },
  {
    id: 'CSS_Z_INDEX',
    title: 'Runaway z-index',
    debtScore: 2,
    description: 'A z-index of 9999 or more outbids other layers instead of having a place among them.',
    howTo:
      'Name the layers in one scale of variables, or use `<dialog>` or `popover`, which need no z-index.',
    include: ALL_STYLES,
    pattern: { kind: 'declaration', regex: String.raw`^z-index\s*:\s*(9999|\d{5})` },
    examples: {
      file,
      match: ['.modal { z-index: 9999; }', '.toast { z-index: 100000; }'],
      noMatch: ['.modal { z-index: 10; }', '.modal { z-index: var(--layer-modal); }'],
    },
  },
  {
    id: 'SASS_IMPORT',
    title: 'Sass @import',
    debtScore: 1,
    description: 'It makes every name global, and is deprecated since Dart Sass 1.80.',
    howTo: 'Use `@use` and `@forward`. `sass-migrator module` rewrites a project.',
    include: '**/*.scss',
    pattern: { regex: '^@import$', not: { precedes: { regex: String.raw`^url\(|^.(https?:)?//|\.css.$` } } },
    examples: {
      file,
      match: ["@import 'variables';", '.dark { @import "theme"; }'],
      noMatch: [
        "@use 'variables';",
        "@import url('fonts.css');",
        "@import 'reset.css';",
        "// @import 'old';",
      ],
    },
  },
]);
