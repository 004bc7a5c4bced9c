import { definePreset } from './define-preset';
import { ALL_STYLES, SASS_STYLES } from './paths';

const file = 'example.scss';

/** Styles for print, or for people who want less motion, are meant to override all others. */
const OVERRIDING_MEDIA = String.raw`^@media\s*((only\s+)?print\b|(screen and )?\(\s*prefers-reduced-motion\s*(:\s*reduce\s*)?\))[^,{]*\{`;

export const preset = definePreset('styles', [
  {
    id: 'CSS_IMPORTANT',
    title: '!important',
    debtScore: 1,
    description: 'It can only be overridden by another `!important`, so they multiply.',
    howTo: 'Lower the specificity of the rule that it fights, or order the two with `@layer`.',
    include: ALL_STYLES,
    exclude: '**/{print,_print,*.print}.*ss',
    pattern: {
      any: [
        { kind: 'important', regex: 'important|IMPORTANT' },
        // Tailwind writes it as `bold!` or `!bold`.
        { kind: 'at_rule', regex: String.raw`^@apply\s[^;]*!` },
      ],
      not: { inside: { kind: 'media_statement', regex: OVERRIDING_MEDIA, stopBy: 'end' } },
    },
    narrowTo: String.raw`!(\s*(important|IMPORTANT))?`,
    examples: {
      file,
      match: [
        'a { color: $link !important; }',
        'a { @apply font-bold!; }',
        'a { @apply p-2 hover:!font-bold; }',
        'a { @apply font-bold !important; }',
        { file: 'a.pcss', code: 'a { @apply md:w-[2px]! p-2 }' },
        '@media print, screen { a { top: 0 !important; } }',
        '@media not print { a { top: 0 !important; } }',
        { file: 'a.vue', code: '<style>a { top: 0 !important }</style>' },
        { file: 'a.ts', code: "@Component({ styles: 'a { top: 0 !important }' })\nclass A {}" },
      ],
      noMatch: [
        '@media print { nav { display: none !important; } }',
        'nav { @media only print and (color) { display: none !important; } }',
        '@media (prefers-reduced-motion: reduce) { * { animation: none !important; } }',
        'a { @apply font-bold; }',
        '// color: red !important;',
        'a::after { content: "!important"; } /* !important */',
      ],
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
    include: SASS_STYLES,
    dialect: 'scss',
    pattern: { regex: '^@import$', not: { precedes: { regex: String.raw`^url\(|^.(https?:)?//|\.css.$` } } },
    examples: {
      file,
      match: [
        "@import 'variables';",
        '.dark { @import "theme"; }',
        { file: 'a.vue', code: '<style lang="scss">@import "sizes";</style>' },
        { file: 'a.svelte', code: '<style lang="scss">@import "sizes";</style>' },
      ],
      noMatch: [
        "@use 'variables';",
        "@import url('fonts.css');",
        "@import 'reset.css';",
        "// @import 'old';",
        { file: 'a.vue', code: '<style>@import "sizes";</style><style lang="less">@import "sizes";</style>' },
      ],
    },
  },
]);
