import { symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, Folder, built, checkout } from '@nx-debt/testing';

const { scorePolicy } = globalThis.nativeRequire(built('policy-rules.js'));
const { codingPolicy } = globalThis.nativeRequire(built('codingpolicy.js'));
const start = process.cwd();
afterEach(() => process.chdir(start));

/** Runs the body of a rule on the files in src/, and gives each finding as `file:line:column text`. */
function findings(
  files: Files,
  body: string,
  { options = '{}', prepare = (folder: Folder) => void folder } = {},
) {
  const folder = new Folder({
    'codingpolicy.yaml': `register: { R: rule.js }\nrules: { R: { options: ${options} } }`,
    'rule.js': `module.exports = (options, tools) => { ${body} }`,
    ...Object.fromEntries(Object.entries(files).map(([name, text]) => [`src/${name}`, text])),
  });
  prepare(folder);
  process.chdir(folder.root);
  return scorePolicy(folder.path('codingpolicy.yaml'), 'src', ['R'], () => {}).map(
    ({ path, line, column, text }) =>
      `${[path.slice('src/'.length), line, column].filter(Boolean).join(':')} ${text}`,
  );
}

const query = (tool: string, text: string, args = 'options.root, "*"') =>
  `const { findAstList, findViolations } = tools.${tool};
   return findAstList(${args}).flatMap(({ file, ast }) => findViolations(ast, file, ${JSON.stringify(text)}))`;

describe('astJS', () => {
  const source = `import a from "a" with { type: "json" };
/* é😀 */ (console).log( "x",1 ); // console.log(2)
class A { static #b = a?.c ?? 1n; m() { return <B c="d" /> } }`;

  it.each([
    [
      `// CallExpression [ /:callee * [ /:object Identifier [ @name == 'console' ] ] ]`,
      "a.js:2:11 console.log('x', 1)",
    ],
    [`// * [ @type == 'PropertyDefinition' && @static ]`, 'a.js:3:11 static #b = a?.c ?? 1n;'],
    [`// JSXAttribute ..// JSXElement`, 'a.js:3:48 <B c="d" />'],
    [`// Literal [ @value == 1 && @raw == '1' ]`, 'a.js:2:30 1'],
  ])('%s', (text, expected) => {
    expect(findings({ 'a.js': source }, query('astJS', text))).toEqual([expected]);
  });

  it('accepts a hashbang, and a script that declares a function twice', () => {
    const script = '#!/usr/bin/env node\nfunction f() {}\nfunction f() {}';
    expect(findings({ 'a.js': script }, query('astJS', '// Identifier'))).toEqual([
      'a.js:2:10 f',
      'a.js:3:10 f',
    ]);
  });

  it('loops over trees, and prints nodes that a rule changed or built', () => {
    const body = `const found = [];
      tools.astJS.findAndLoopAstList(options.root, options.includeFiles, options.excludedFiles, (ast, file) => {
        const [call] = tools.astJS.astq.query(ast, '// CallExpression');
        call.callee.name = 'g';
        call.callee.parent = call;
        found.push({ file, text: tools.astJS.astToString({ type: 'ReturnStatement', argument: call }) });
      });
      return found`;
    expect(findings({ 'a.js': 'f("a")' }, body)).toEqual(["a.js return g('a');"]);
  });
});

describe('astTS', () => {
  const source = 'let a: any = <any>1;\nclass B { constructor(/* c */ private  _c: string) {} }';

  it.each([
    ['// VariableStatement / VariableDeclarationList / LetKeyword', ['a.ts:1:1 let']],
    ['// FirstStatement // FirstAssignment, // EqualsToken', ['a.ts:1:12 =', 'a.ts:1:12 =']],
    [`// * [ type() == 'NumericLiteral' ]`, ['a.ts:1:19 1']],
    ['// AnyKeyword ../ TypeAssertionExpression', ['a.ts:1:14 <any>1']],
    [
      `// Identifier [ @text == '_c' && @name == '_c' && @escapedText == '_c' && @fullText == '  _c' ]`,
      ['a.ts:2:40 _c'],
    ],
    [
      '// PrivateKeyword [ @width == 7 && @fullWidth == 15 && @leadingTriviaWidth == 8 ]',
      ['a.ts:2:31 private'],
    ],
    ['// SourceFile, // EndOfFileToken +/ Identifier, ../ *', []],
  ])('%s', (text, expected) => {
    expect(findings({ 'a.ts': source }, query('astTS', text))).toEqual(expected);
  });

  const withCompiler = (folder: Folder) =>
    symlinkSync(join(checkout, 'node_modules'), folder.path('node_modules'), 'junction');

  it("gives the same trees with the bundled parser as with the project's compiler", () => {
    const files = {
      'a.ts': `/** {@link B} @param x y */\n@d export enum E { A = 1 }\n${source}`,
      'b.tsx': 'const b = <T,>(t: T) => <i {...t}>`${t}` satisfies</i>',
    };
    const bundled = findings(files, query('astTS', '// *'));
    expect(bundled).toContain('b.tsx:1:28 {...t}');
    expect(bundled).toEqual(findings(files, query('astTS', '// *'), { prepare: withCompiler }));
  });

  it("prints every node as the compiler's printer does, with the bundled one too", () => {
    const files = {
      'a.tsx': `/** @param x y */\n@d class X { f( x:string ){ return   <b c='d'>{\`e\${x}\`}</b> } }`,
    };
    const body = `const [{ file, ast }] = tools.astTS.findAstList('src', '*');
      return tools.astTS.astq.query(ast, '// *').map((node) => ({ file, text: tools.astTS.astToString(node) }))`;
    const bundled = findings(files, body);
    expect(bundled).toContain("a.tsx f(x: string) { return <b c='d'>{`e${x}`}</b>; }");
    expect(bundled).toEqual(findings(files, body, { prepare: withCompiler }));
  });

  it('prints a node that a rule built', () => {
    const body = `return [{ file: 'src/a.ts', text: tools.astTS.astToString(require('typescript').factory.createStringLiteral('a')) }]`;
    expect(findings({ 'a.ts': '' }, body, { prepare: withCompiler })).toEqual(['a.ts "a"']);
  });

  it('uses the compiler that the rule would require', () => {
    const body = `const [{ file, ast }] = tools.astTS.findAstList('src', '*');
      const own = require('typescript').createSourceFile('b.ts', '', 99);
      return [{ file, text: String(ast.constructor === own.constructor) }]`;
    expect(findings({ 'a.ts': '' }, body, { prepare: withCompiler })).toEqual(['a.ts true']);
  });

  it('works beside a TypeScript that has no JavaScript API', () => {
    const prepare = (folder: Folder) =>
      void folder.write({ 'node_modules/typescript/index.js': 'exports.version = "7.0.0"' });
    expect(findings({ 'a.ts': 'let a: any' }, query('astTS', '// AnyKeyword'), { prepare })).toEqual([
      'a.ts:1:8 any',
    ]);
  });
});

describe('astHTML5', () => {
  it.each([
    [`// input [ @value == 'v' && @'ng-model' =~ \`^m\` ]`, ['a.html:2:3 <input value="v" ng-model="m">']],
    ['// b ..// p [ @style ]', ['a.html:3:3 <p style="x"><b>&amp;</b></p>']],
    ['// b [ depth() == 4 ] ..// section', []],
  ])('%s', (text, expected) => {
    const source = '<div>\n  <INPUT value=v ng-model="m">\n  <p style=x><b>&</b></div><!-- <input> -->';
    expect(findings({ 'a.html': source }, query('astHTML5', text))).toEqual(expected);
  });
});

describe('astStylesheet', () => {
  const files = {
    'a.css': 'a { color: red }',
    'b.less': '@v: 1;\n.b { .mixin(); color: @v }',
    'c.sass': '.c\n  color: $v\n',
    'd.scss': '.d { &:hover { color: $v } }',
  };
  const colors = `// declaration [ / property / ident [ @name == 'color' && @content == 'color' ] ]`;
  const all = [
    'a.css:1:5 color: red',
    'b.less:2:16 color: @v',
    'c.sass:2:3 color: $v',
    'd.scss:1:16 color: $v',
  ];

  it.each([
    ['{ syntax: css, includeFiles: "*.css" }', [all[0]]],
    ['{ syntax: LESS, classRegexp: "**/*.less" }', [all[1]]],
    ['{ syntax: Sass }', [all[2]]],
    ['{ syntax: scss, includeFiles: ["*.*css"], excludedFiles: a.css }', [all[3]]],
    ['{}', all],
  ])('%s', (options, expected) => {
    expect(findings(files, query('astStylesheet', colors, 'options'), { options })).toEqual(expected);
  });

  it('refuses an unknown syntax', () => {
    const body = query('astStylesheet', colors, '{ syntax: "stylus" }');
    expect(() => findings(files, body)).toThrow('unknown syntax "stylus"');
  });
});

it('regExpFileScanner finds the first match of each file without g', () => {
  const body = `return [/a./, '/a./'].flatMap((it) => tools.regExpFileScanner.scan('src', '*', [], it))`;
  const firsts = ['a.txt:1:1 a1', 'b.txt:1:1 a3'];
  expect(findings({ 'a.txt': 'a1 a2', 'b.txt': 'a3 a4' }, body)).toEqual([...firsts, ...firsts]);
});

it.each([
  [
    `parse5FileScanner.scan('src', '*.html', ['src/old.*'])`,
    'tools.parse5FileScanner.serialize(ast)',
    'a.html <p>a</p>',
  ],
  [`tsmorphFileScanner.scan('src', '*.ts', ['src/old.*'])`, 'ast.statements.length', 'a.ts 2'],
  [`gonzalesPeFileScanner.scan('src', 'SCSS', '*.css', ['src/old.*'])`, 'ast.syntax', 'a.css scss'],
])('%s reads trees', (scan, text, expected) => {
  const files = {
    'a.html': '<p>a',
    'a.ts': 'a; b',
    'a.css': '$a: 1;',
    'old.html': '',
    'old.ts': '',
    'old.css': '',
  };
  expect(findings(files, `return tools.${scan}.map(({ file, ast }) => ({ file, text: ${text} }))`)).toEqual([
    expected,
  ]);
});

it('regExpFileScanner finds every match with g, keeps no state in the RegExp and skips binary files', () => {
  const body = `const regExp = /a./g; regExp.lastIndex = 3;
    return [regExp, /^x/m].flatMap((it) => tools.regExpFileScanner.scan('src', '*', [], it))`;
  const files = { 'a.txt': 'a1 a2\nx', 'b.png': 'a3\0' };
  expect(findings(files, body)).toEqual(['a.txt:1:1 a1', 'a.txt:1:4 a2', 'a.txt:2:1 x']);
});

it.each([
  ['astJS', 'a.js', '"é";\nlet = = 1', 'src/a.js:2:1 does not parse as JavaScript'],
  ['astTS', 'a.ts', '\nlet a: = 1', 'src/a.ts:2:8 does not parse as TypeScript: Type expected'],
  ['astStylesheet', 'a.css', 'a {}\nb { color: red', 'src/a.css:2 does not parse as CSS'],
  ['astHTML5', 'a.html', '\0', 'src/a.html does not parse as HTML: it is a binary file'],
])('%s names a file that does not parse', (tool, name, text, message) => {
  expect(() => findings({ [name]: text }, query(tool, '// *'))).toThrow(message);
});

it.each([
  ['astJS', 'a.js', 'f(1)', 'ast.body[0].expression.arguments.pop()'],
  ['astTS', 'a.ts', 'f(1)', 'ast.statements[0].expression.arguments[0].kind = 0'],
  ['astHTML5', 'a.html', '<p><b></b></p>', 'ast.childNodes[0].childNodes.pop()'],
  ['astStylesheet', 'a.css', 'a {}', 'ast.first().removeChild(0)'],
])('%s reads and parses a file once, and no rule sees the changes of another', (tool, name, text, change) => {
  const folder = new Folder({
    'codingpolicy.yaml': 'register: { R: rule.cjs }\nrules: { A: { rule: R }, B: { rule: R } }',
    'rule.cjs': `module.exports = (_, { ${tool}: tool, regExpFileScanner }) => ['${name}', './${name}'].map((glob) => {
      regExpFileScanner.scan('.', glob, [], /x/);
      const [{ file, ast }] = tool.findAstList('.', glob);
      const text = tool.astq.query(ast, '// *').map((node) => node.kind ?? 'node').join();
      ${change};
      return { file, text };
    })`,
    [name]: text,
  });
  process.chdir(folder.root);
  const [actions, seen] = [[], []];
  codingPolicy(['.'], {
    verbose: (file, action) => file === name && actions.push(action),
    error: (_file, _rule, nodes) => seen.push(nodes),
  });
  expect(actions).toEqual(['read', 'parse']);
  expect(seen).toEqual(Array(4).fill(seen[0]));
});
