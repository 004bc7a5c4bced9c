// The ways in which a rewrite that parses well can still do something else. Each check refuses, or returns.
import type { SgNode } from '@ast-grep/napi';
import { addTo } from '../collections';
import type { SourceFile, Span } from '../match/helper-types';
import { byOffset } from '../match/lines';
import { FUNCTION, isField, kindOf, namesIn, resolve } from '../syntax/imports/scopes';
import { spanOf } from '../syntax/source/parse';
import { rememberEach } from '../syntax/source/remember-each';
import { hasWord } from '../syntax/source/text-tests';
import { holds, refuse } from './draft';
import { isOptionalChain } from './grouping';
import { commentsIn, nodesAt } from './nodes';
import type { Capture, Site } from './sites';
import { type Hole, type Parsed, type Template, namesOf } from './template';

const SHOWN_LENGTH = 40;

/** Code as a reason quotes it. */
export function shown(code: string): string {
  const line = code.replace(/\s+/g, ' ');
  return `\`${line.length > SHOWN_LENGTH ? `${line.slice(0, SHOWN_LENGTH)}…` : line}\``;
}

const codeOf = ({ content }: SourceFile, { offset, end }: Span): string => content.slice(offset, end);

/** Whether running the node runs a node that passes the test. A function's body does not run. */
const runs = (node: SgNode, test: (node: SgNode) => boolean): boolean =>
  test(node) || (!FUNCTION.test(kindOf(node)) && node.namedChildren().some((it) => runs(it, test)));

const isWrite = (node: SgNode): boolean =>
  /^((augmented_)?assignment|update)_expression$/.test(kindOf(node)) ||
  (kindOf(node) === 'unary_expression' && kindOf(node.child(0)) === 'delete');

export const hasEffects = (node: SgNode): boolean =>
  runs(node, (it) => /^(call|new|await|yield)_expression$/.test(kindOf(it)) || isWrite(it));

const isNameOrLiteral = (node: SgNode): boolean =>
  node.isLeaf() ||
  /^(string|predefined_type|literal_type|\w+_value)$/.test(kindOf(node)) ||
  /^(-\s*[\d.]+|`[^$`]*`|[\w$]+)$/.test(node.text());

const TOKEN = /[\w$]+|\?\.|[^\s,;()'"`\\]/g;

/** Our patterns also match `a?.b()`, `f<T>()` and `async function`, where they spell out less. `made` is a function's text. */
export function keepsTokens(file: SourceFile, site: Site, made: string): void {
  const { node, block, spelled = [], imported } = site;
  if (!node || !block || node.isLeaf()) return;
  const captures = [...site.captures.values()].filter((it) => holds(site, it));
  const allowed = new Map<string, number>();
  const repeats = captures.map((it) => `${codeOf(file, it)} `.repeat(it.times - 1));
  const kinds = spelled.map((it) => (/^\w+_\w+$/.test(it) ? it.replaceAll('_', ' ') : ''));
  const bare = spelled.map((it) => (/^\^|\$$/.test(it) ? it.replace(/\\[a-z]|\$/g, ' ') : it));
  const spelling = imported ? codeOf(file, imported) : '';
  for (const token of [...bare, ...kinds, ...repeats, spelling, spelling, made].join(' ').match(TOKEN) ?? [])
    addTo(allowed, token, 1);

  let own = '';
  let read = site.offset;
  for (const { offset, end } of [...captures, ...commentsIn(block, site)].sort(byOffset)) {
    own += `${file.content.slice(read, Math.max(read, offset))} `;
    read = Math.max(read, end);
  }
  const lost = (own + file.content.slice(read, site.end)).match(TOKEN)?.filter((token) => {
    addTo(allowed, token, -1);
    return (allowed.get(token) ?? 0) < 0;
  });
  if (lost?.length)
    refuse(
      `The fix would lose ${shown(lost.join(' ').replace(/ ?([^\w ]) ?/g, '$1'))}, which the pattern does not spell out.`,
    );
}

/** `kept` are the stretches that the new text copies. A finding that is itself a comment may go. */
export function keepsComments(file: SourceFile, site: Site, kept: Span[], written: string): void {
  for (const comment of site.block ? commentsIn(site.block, site) : []) {
    const isMeant = comment.offset === site.offset || written.includes(codeOf(file, comment));
    if (!isMeant && !kept.some((span) => holds(span, comment)))
      refuse(`The fix would lose the comment ${shown(codeOf(file, comment))}.`);
  }
}

/** `mayRework`: a function made the text, and may have spelt a capture anew. */
export function keepsCaptures(file: SourceFile, site: Site, { holes }: Template, mayRework: boolean): void {
  const used = holes.flatMap(({ name }) => site.captures.get(name) ?? []);
  for (const capture of site.captures.values()) {
    const { nodes, times, isList } = capture;
    const code = shown(codeOf(file, capture));
    if (!isList && kindOf(nodes[0]) === 'spread_element')
      refuse(`${code} may stand for any number of values, and the pattern takes it for one.`);
    // A regex's groups may lie within each other.
    if (site.matcher === 'regex' && used.some((it) => it !== capture && holds(capture, it))) continue;
    const uses = used.filter(
      (it) => it === capture || (site.matcher === 'regex' && holds(it, capture)),
    ).length;
    const expected = holds(site, capture) ? times : 0;
    const isWholeMatch = site.matcher === 'regex' && holds(capture, site);
    if (uses === expected || nodes.every(isNameOrLiteral) || (isWholeMatch && uses === 0)) continue;
    if ((times > 1 || (mayRework && uses === 0)) && !nodes.some(hasEffects)) continue;
    refuse(`The fix would ${uses < expected ? 'drop' : 'repeat'} ${code}, which is not a name or a literal.`);
  }
}

/** The nodes from one up to, but without, the first that lies outside a span. */
function within(node: SgNode, span: Span, start: number): [child: SgNode, parent: SgNode][] {
  const parent = node.parent();
  if (!parent || !holds(span, spanOf(parent, start))) return [];
  return [[node, parent], ...within(parent, span, start)];
}

/** How a node runs when the code around it does. */
interface Setting {
  isOnce: boolean;
  isInFunction: boolean;
  hasOwnThis: boolean;
}

function settingOf(steps: [SgNode, SgNode][]): Setting {
  const functions = steps.map(([, parent]) => kindOf(parent)).filter((kind) => FUNCTION.test(kind));
  const isBranch = ([child, parent]: [SgNode, SgNode]): boolean => {
    const kind = kindOf(parent);
    if (/^(if|for|for_in|while|do|switch)_statement$|^ternary_expression$/.test(kind))
      return ['body', 'consequence', 'alternative'].some((field) => isField(parent, field, child));
    if (parent.child(0)?.id() === child.id()) return false;
    return /^(&&|\|\||\?\?)/.test(parent.field('operator')?.text() ?? '') || isOptionalChain(parent);
  };
  return {
    isOnce: functions.length === 0 && !steps.some(isBranch),
    isInFunction: functions.length > 0,
    hasOwnThis: functions.some((kind) => kind !== 'arrow_function'),
  };
}

const LEAVES = /^(await_expression|yield_expression|(return|break|continue)_statement)$/;

const holeSettings = rememberEach<Parsed, Setting>();

const settingOfHole = (hole: Hole, { text }: Template, parsed: Parsed): Setting =>
  holeSettings(parsed, hole.offset, () => {
    const node = nodesAt(parsed.block, hole).at(-1);
    return settingOf(node ? within(node, { offset: 0, end: text.length }, parsed.block.start) : []);
  });

/** Whether a call could change a capture's value: it reads a member, calls, or names something that the file assigns to. */
const isOpenToEffects = ({ content }: SourceFile, { nodes }: Capture): boolean =>
  nodes.some((node) =>
    runs(node, (it) => {
      if (kindOf(it) !== 'identifier')
        return /^((member|subscript|call|new|await|yield)_expression|spread_element)$/.test(kindOf(it));
      const name = it.text().replaceAll('$', '\\$');
      const assigned = `(?<!(const|let|var)\\s+|[\\w$.])${name}\\s*(\\+\\+|--|[-+*/%&|^?]*=(?![=>]))|(\\+\\+|--)${name}\\b`;
      return new RegExp(assigned).test(content);
    }),
  );

/** Each capture runs as often as it did, and in the same order. */
export function keepsEvaluation(file: SourceFile, site: Site, template: Template, parsed: Parsed): void {
  const settingAt = ({ nodes: [node] }: Capture): Setting =>
    settingOf(node ? within(node, site, site.block?.start ?? 0) : []);
  const earlier: Capture[] = [];
  for (const hole of template.holes) {
    const capture = site.captures.get(hole.name);
    if (!capture?.nodes[0]) continue;
    const code = codeOf(file, capture);
    const is = settingOfHole(hole, template, parsed);
    // A plain path such as `a.b` means the same anywhere. The judge sees to its first name.
    const isPath = /^(?!(this|arguments|super|await|yield|return|break|continue)\b)[\w$.]+$/.test(code);
    const was = isPath ? is : settingAt(capture);
    const isActive = !isPath && capture.nodes.some(hasEffects);
    if (was.isOnce !== is.isOnce && isActive)
      refuse(`The fix would change whether or when ${shown(code)} runs.`);
    const leaves = (): boolean => capture.nodes.some((it) => runs(it, (node) => LEAVES.test(kindOf(node))));
    if (
      (was.hasOwnThis !== is.hasOwnThis && /\b(this|arguments|super)\b/.test(code)) ||
      (was.isInFunction !== is.isInFunction && leaves())
    )
      refuse(`The fix would move ${shown(code)} to another function, where it means something else.`);

    const isMovedPast = (it: Capture): boolean =>
      it.offset > capture.offset &&
      ((isActive && isOpenToEffects(file, it)) ||
        (it.nodes.some(hasEffects) && isOpenToEffects(file, capture)));
    const passed = earlier.find(isMovedPast);
    if (passed) refuse(`The fix would run ${shown(codeOf(file, passed))} before ${shown(code)}.`);
    earlier.push(capture);
  }
}

const BROWSER_GLOBAL =
  /^(window|self|document|location|history|navigator|(local|session)Storage|require|module)$/;

/** `Map` or `setTimeout` in a fix means the global. */
export function keepsGlobals(file: SourceFile, site: Site, parsed: Parsed, imported: string[]): void {
  const { block, offset, spelled = [] } = site;
  const { declarations, references } = namesOf(parsed);
  for (const mention of references) {
    const { name, node } = mention;
    if (!block || !(name in globalThis || BROWSER_GLOBAL.test(name)) || resolve(declarations, mention))
      continue;
    if (imported.includes(name) || spelled.some((code) => hasWord(code, name))) continue;
    if (resolve(namesIn(file, [name]).declarations, { name, offset, block, node }))
      refuse(`The fix uses \`${name}\`, which means something else in this file.`);
  }
}
