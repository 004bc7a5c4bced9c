import { directive } from './clauses';
import { definePreset } from './define-preset';
import { PRESET_FILES, SCRIPTS } from './paths';

const STARTS_LINE = String.raw`(?<=(//|\*|\n|--)\s*@?\w+)`;

export const preset = definePreset('recommended', [
  {
    id: 'TODO',
    title: 'Open note',
    debtScore: 1,
    description: 'A TODO, FIXME or HACK comment marks work that was put off.',
    howTo: 'Do the work, or move the note to the issue tracker and delete the comment.',
    include: PRESET_FILES,
    pattern: { kind: 'comment', regex: 'TODO|FIXME|HACK|To[Dd]o:|@todo|@fixme' },
    // The word starts a line of the comment, or has a colon or a parenthesis after it. Other spellings need both, or an `@`.
    narrowTo: String.raw`\b(TODO|FIXME|HACK)\b(${STARTS_LINE}|(?= ?:|\())|\b(To[Dd]o(?=:)|(?<=@)(todo|fixme)(?![\w/-]))${STARTS_LINE}`,
    examples: {
      file: 'example.ts',
      match: [
        '// TODO: retry',
        '// Todo: retry',
        '/** @todo retry */',
        '/**\n * FIXME rounds down\n */',
        { file: 'a.scss', code: 'a { top: 0; // TODO: use the scale\n}' },
        { file: 'a.html', code: '<!-- HACK for Safari -->' },
      ],
      noMatch: ["const status = 'TODO';", '// Sorts the TODO list', '// todo: Todo;'],
    },
  },
  {
    id: 'ESLINT_DISABLE',
    title: 'Silenced lint rule',
    debtScore: 2,
    severity: 'info',
    description:
      'Unless the comment gives a reason, nobody can tell whether it is still needed, so it stays.',
    howTo:
      'Fix what ESLint reports. If the exception is right, say why: `// eslint-disable-next-line rule -- reason`.',
    include: SCRIPTS,
    // Lint rules are chosen for the product. Build tooling rightly breaks some, such as `no-console`.
    exclude: ['**/*.{config,script}.*', 'scripts/**'],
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
    fix: '',
    examples: {
      file: 'example.js',
      match: ['debugger;'],
      noMatch: ['// debugger;', 'tools.debugger.attach();'],
      fix: [['run();\ndebugger;\nif (isSlow) debugger;', 'run();\nif (isSlow) {}']],
    },
  },
]);
