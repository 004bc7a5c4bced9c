import { isGenerated } from '../syntax';
import { inFileImporting, member } from './clauses';
import { definePreset } from './define-preset';
import { ALL_STYLES } from './paths';

const include = '**/*.ts';
const file = 'example.ts';
const usesRxJS = inFileImporting('rxjs|@angular/');

export const preset = definePreset('angular', [
  {
    id: 'NG_STRUCTURAL_DIRECTIVE',
    title: 'Old control flow directive',
    debtScore: 1,
    description: '`*ngIf`, `*ngFor` and `ngSwitch` are deprecated since Angular 20.',
    howTo: 'Use `@if`, `@for` and `@switch`. `nx g @angular/core:control-flow` migrates a project.',
    include: '**/*.{html,ts}',
    matchRule: ({ content, domMatch }) =>
      /ng(If|For|Switch)/.test(content) &&
      !isGenerated(content) &&
      domMatch.attribute(['*ngIf', '[ngIf]', '*ngFor', '[ngForOf]', '[ngSwitch]']).count(),
    examples: {
      file: 'example.html',
      match: [
        '<p *ngIf="count > 0">Items</p>',
        { file, code: '@Component({ template: `<li *ngFor="let a of b"></li>` })\nclass List {}' },
      ],
      noMatch: ['@if (count > 0) { <p>Items</p> }', '<!-- <p *ngIf="count"></p> -->'],
    },
  },
  {
    id: 'NG_NOT_STANDALONE',
    title: 'Declared in an NgModule',
    debtScore: 2,
    description: 'A component, directive or pipe that is not standalone hides its dependencies in a module.',
    howTo:
      'Remove `standalone: false` and list its `imports`. `nx g @angular/core:standalone` migrates a project.',
    include,
    pattern: {
      kind: 'pair',
      regex: String.raw`^standalone\s*:\s*false$`,
      inside: { kind: 'decorator', stopBy: 'end', regex: String.raw`^@(Component|Directive|Pipe)\(` },
    },
    examples: {
      file,
      match: ["@Component({ selector: 'app-cart', standalone: false })\nclass Cart {}"],
      noMatch: ['const options = { standalone: false };'],
    },
  },
  {
    id: 'NG_DEEP',
    title: 'Style that pierces a component',
    debtScore: 2,
    description: '`::ng-deep` ties a style to the inner markup of another component.',
    howTo:
      'Style the child through a CSS custom property or an input, or move the rule to a global stylesheet.',
    include: ALL_STYLES,
    pattern: { kind: 'tag_name', regex: '^ng-deep$' },
    examples: {
      file: 'example.scss',
      match: [
        ':host ::ng-deep .title { margin: 0; }',
        '.card { ::ng-deep { p { margin: 0; } } }',
        { file, code: '@Component({ styles: [`::ng-deep p { margin: 0; }`] })\nclass A {}' },
      ],
      noMatch: ['// ::ng-deep .title { margin: 0; }'],
    },
  },
  {
    id: 'RXJS_NESTED_SUBSCRIBE',
    title: 'Subscription inside a subscription',
    debtScore: 5,
    description: 'The inner subscription is not cancelled with the outer one, so it leaks or races.',
    howTo: 'Join the streams with `switchMap`, `concatMap` or `mergeMap`, and subscribe once.',
    include,
    pattern: {
      all: [
        member('subscribe'),
        {
          inside: {
            kind: 'arguments',
            stopBy: 'end',
            follows: { kind: 'member_expression', has: member('subscribe') },
          },
        },
        usesRxJS,
      ],
    },
    examples: {
      file,
      match: ["import { of } from 'rxjs';\nof(1).subscribe((id) => load(id).subscribe(show));"],
      noMatch: [
        "import { of } from 'rxjs';\nof(1).pipe(switchMap(load)).subscribe(show);\nof(2).subscribe(show);",
      ],
    },
  },
  {
    id: 'RXJS_TO_PROMISE',
    title: 'Deprecated toPromise()',
    debtScore: 2,
    description: 'It is deprecated since RxJS 7, and gives `undefined` for an empty stream.',
    howTo: 'Use `firstValueFrom` or `lastValueFrom`.',
    include,
    pattern: { all: [member('toPromise'), usesRxJS] },
    examples: {
      file,
      match: ["import { of } from 'rxjs';\nawait of(1).toPromise();"],
      noMatch: ["import { client } from './urql';\nawait client.query(user).toPromise();"],
    },
  },
]);
