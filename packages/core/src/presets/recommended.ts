import { directive } from './clauses';
import { definePreset } from './define-preset';
import { SCRIPTS } from './paths';

export const preset = definePreset('recommended', [
  {
    id: 'TODO',
    title: 'Open note',
    debtScore: 1,
    description: 'A TODO, FIXME or HACK comment marks work that was put off.',
    howTo: 'Do the work, or move the note to the issue tracker and delete the comment.',
    include: [SCRIPTS, '**/*.{html,css,scss,less}'],
    pattern: {
      kind: 'comment',
      regex: String.raw`(//|\*|\n|--)\s*@?(TODO|FIXME|HACK)\b|\b(TODO|FIXME|HACK)[:(]`,
    },
    examples: {
      file: 'example.ts',
      match: [
        '// TODO: retry',
        '/**\n * FIXME rounds down\n */',
        { file: 'a.scss', code: 'a { top: 0; // TODO: use the scale\n}' },
        { file: 'a.html', code: '<!-- HACK for Safari -->' },
      ],
      noMatch: ["const status = 'TODO';", '// Sorts the TODO list'],
    },
  },
  {
    id: 'ESLINT_DISABLE',
    title: 'Silenced lint rule',
    debtScore: 2,
    description:
      'Unless the comment gives a reason, nobody can tell whether it is still needed, so it stays.',
    howTo:
      'Fix what ESLint reports. If the exception is right, say why: `// eslint-disable-next-line rule -- reason`.',
    include: SCRIPTS,
    // Nx's generators have written `/* eslint-disable */` into each of these.
    exclude: '**/jest.config.*',
    pattern: { ...directive(String.raw`eslint-disable\b`), not: { regex: ' --+ +[^ *]' } },
    examples: {
      file: 'example.js',
      match: ['// eslint-disable-next-line no-eval', '/* eslint-disable */'],
      noMatch: ['// eslint-disable-next-line no-eval -- runs the sandbox', "write('/* eslint-disable */');"],
    },
  },
  {
    id: 'EMPTY_CATCH',
    title: 'Swallowed error',
    debtScore: 3,
    description: 'An empty catch block hides failures, also those that nobody expected.',
    howTo: 'Handle the error or let it through. If it is safe to ignore, say why in a comment in the block.',
    include: SCRIPTS,
    pattern: {
      kind: 'catch_clause',
      regex: '^catch',
      has: { field: 'body', regex: String.raw`^\{\s*\}$` },
    },
    examples: {
      file: 'example.js',
      match: ['try { run(); } catch {}', 'try { run(); } catch (error) {\n}'],
      noMatch: [
        'try { run(); } catch { /* Optional. */ }',
        'try { run(); } catch (error) { report(error); }',
      ],
    },
  },
  {
    id: 'DEBUGGER',
    title: 'Leftover debugger statement',
    debtScore: 3,
    description: 'It stops the program for anyone who has the developer tools open.',
    howTo: 'Delete it, and set a breakpoint instead.',
    include: SCRIPTS,
    pattern: { kind: 'debugger_statement', regex: '^debugger' },
    examples: {
      file: 'example.js',
      match: ['debugger;'],
      noMatch: ['// debugger;', 'tools.debugger.attach();'],
    },
  },
]);
