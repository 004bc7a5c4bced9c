/* eslint-disable no-control-regex */
import fc from 'fast-check';
import { parsers } from 'prettier/plugins/markdown';
import { check, compare, failure, finding, gate, rule, walk } from './fixtures/results';
import { sarifErrors } from './fixtures/sarif-errors';
import { formatsFor, render, renderProjectFailure, terminalText } from './index';

const PIECES = [
  ...['\x1b[31m', '\x1b]8;;x\x07', '\x9b', '\r', '\n', '\n\n', '\t', '\0', '\u202e', '\u2028', '\ud83d'],
  ...['::error::', '::', '##[error]', '##vso[task]', '#', '%0A', ',', ':'],
  ...[
    '@everyone',
    '#1',
    'https://a.example/',
    'www.a.example',
    '<img src=x>',
    '</details>',
    '<!--',
    '&#64;x',
  ],
  ...[
    '|',
    '\\',
    '`',
    '``',
    '```',
    '*',
    '_',
    '~~',
    '$',
    '[a](b)',
    '![',
    '- ',
    '1. ',
    '> ',
    '---',
    '/',
    '(',
    '.',
  ],
  ...[' ', '    ', 'word', 'é', '決'],
];
const userText = fc
  .array(fc.constantFrom(...PIECES), { minLength: 1, maxLength: 7 })
  .map((it) => it.join(''));
const CONTROL = /[\x00-\x09\x0b-\x1f\x7f-\x9f\u2028\u2029\p{Bidi_Control}\p{Surrogate}]/u;

/** A result of each kind, with the text wherever a user's text can be. */
function resultsWith(text: string) {
  const rules = [
    rule(text, text, 1, { description: text, howTo: text, tags: [text], deadline: '2030-01-01' }),
  ];
  const findings = [
    finding(text, text, 1, { project: text, text }),
    finding(text, 'b', 2, { message: text }),
  ];
  const adoption = [{ id: text, label: text, debt: 1, adopted: 1 }];
  const scores = [text, 'b'].map((name) => ({ name, score: 1 }));
  const header = { name: text, warnings: [text] };
  const gated = {
    ...header,
    skipped: [{ path: text, reason: text }],
    gate: gate(failure(text, [text], [text])),
  };
  const change = compare(
    findings,
    [{ ...findings[0] }],
    {
      ...gated,
      base: { ref: text, hash: 'abc' },
      head: { ref: text, hash: null },
      owners: [{ name: text, before: 0, after: 1, delta: 1 }],
      accepted: [{ ...findings[1], reason: text }],
      hidden: findings.map((it) => ({ ...it, cause: 'ignore', isNew: false })),
      movedIntoScope: findings,
      configChanged: [text],
    },
    rules,
  );
  Object.assign(change.files[0], { status: 'renamed', previousPath: text });
  const revision = { name: text, subject: text, adoption, projects: scores, packages: scores };
  return [
    check(findings, { ...gated, owners: scores, adoption }, rules),
    change,
    walk({ [text]: [null, 2, 1] }, header, () => revision, rules),
  ] as const;
}

const holds = (property: (text: string) => Promise<void>) =>
  fc.assert(fc.asyncProperty(userText, property), {
    seed: 1,
    numRuns: 100,
    examples: PIECES.map((it) => [it]),
  });

function expectInert(output: string) {
  expect(output).not.toMatch(CONTROL);
  expect(output).not.toMatch(/^\s*::|##\w*\[/m);
}

it('never acts on a terminal or a CI log', () =>
  holds(async (text) => {
    for (const result of resultsWith(text)) {
      for (const format of formatsFor(result.kind).filter((it) => it !== 'html' && it !== 'github')) {
        expectInert(await render(result, format, { columns: 40 }));
      }
      const colored = await render(result, 'standard', { color: true, all: true });
      expectInert(colored.replace(/\x1b\[\d+m/g, ''));
      if (result.kind !== 'walk') expectInert(await renderProjectFailure(result, text));
    }
    expectInert(terminalText(text).replaceAll('\t', ' '));
  }));

it('adds no workflow command or property', () =>
  holds(async (text) => {
    const lines = (await render(resultsWith(text)[1], 'github')).trimEnd().split('\n');
    expect(lines).toHaveLength(8);
    for (const line of lines.slice(0, -1)) {
      expect(line).toMatch(/^::\w+ (file=[^:,]+,)?(line=\d,col=3,)?title=[^:,]+::/);
      expectInert(line.slice(2).replaceAll('\t', ' '));
    }
  }));

it('survives JSON unchanged, and leaves SARIF valid', () =>
  holds(async (text) => {
    const [result, change] = resultsWith(text);
    expect(sarifErrors(JSON.parse(await render(change, 'sarif')))).toEqual([]);
    expect(JSON.parse(await render(result, 'json'))).toEqual(result);
    expect(JSON.parse(await render(result, 'gitlab'))[0].location.path).toBe(text);
    expect(sarifErrors(JSON.parse(await render(result, 'sarif')))).toEqual([]);
  }));

describe('in Markdown', () => {
  const OWN_HTML = /^(<!-- nx-debt -->|<details><summary>[\w ,:]+<\/summary>|<\/details>|<\/?code>|<br>)$/;
  const parse = (markdown: string) => parsers.markdown.parse(markdown, {} as never);

  /** Every node but text and code, nested as it is. Checks the text and the HTML on the way. */
  function outline(node): string {
    let inCode = false;
    const children = (node.children ?? []).map((child) => {
      if (child.type === 'html') {
        expect(child.value).toMatch(OWN_HTML);
        inCode = child.value === '<code>';
      }
      if (child.type === 'text' && !inCode) expect(child.value).not.toMatch(/@|#\w|:\/\/|www\./);
      return ['text', 'inlineCode', 'html'].includes(child.type) ? '' : outline(child);
    });
    return `${node.type}(${children.join('')})`;
  }
  const outlinesWith = (text: string) =>
    Promise.all(
      resultsWith(text).map(async (result) => outline(await parse(await render(result, 'markdown')))),
    );

  it('changes no structure, and makes no mention, link or HTML', async () => {
    const plain = await outlinesWith('word');
    await holds(async (text) => expect(await outlinesWith(`${text}x`)).toEqual(plain));
  });
});
