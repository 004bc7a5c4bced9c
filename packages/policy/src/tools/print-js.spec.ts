import { generate } from 'escodegen';
import { parseJs } from './parse-js';
import { print } from './print-js';

it('prints older syntax exactly as escodegen does', () => {
  const tree = parseJs(`import a, {b as c, d} from "e"; export {c as f, d}; export * from "g"
    class A extends (a, c) { static async *m({ x = 1 }, ...y) { yield \`\${x}\`; return new (import("h")) } }
    for (const i of [/a/g, null]) if (!(i ?? 1)) throw { type: "X", [i]: (1 + 2) * 3 }`);
  expect(print(tree)).toBe(generate(tree));
});

it.each([
  'class A {\n    #a = 1;\n    static [b];\n    c = (1, 2);\n    static {\n        d(#a in e, e?.#a);\n    }\n}',
  "import a from 'a' with { type: 'json' };",
  "import { 'a-b' as c } from 'a';",
  "export * as a from 'a' with { type: 'json' };",
  "export {\n    a as 'b c'\n} from 'a';",
  "await import('a', b);",
  'a ||= 1n;',
  'using a = b();',
  'f(<A.B c d:e="f" g={h} {...i}>j &amp; {}<></><k /></A.B>);',
])('prints %j', (text) => {
  expect(print(parseJs(text))).toBe(text);
});
