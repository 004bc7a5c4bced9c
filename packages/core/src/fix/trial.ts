import { addTo } from '../collections';
import type { Rule } from '../config/rule';
import type { SourceFile, Span } from '../match/helper-types';
import { type Lines, byOffset, indexLines } from '../match/lines';
import { type MatchHooks, matchFile } from '../match/match-file';
import type { Match } from '../match/matches';
import type { Block } from '../syntax/source/block';
import { isScript, partsOf } from '../syntax/source/blocks';
import { faultsIn } from '../syntax/source/parse';
import { readingOf } from '../syntax/source/trees';
import { type Draft, type Edit, Refusal, applyEdits, holds, lastFrom, refuse } from './draft';
import { importEdits } from './import-edits';
import { judge } from './judge';
import { blockAt, nodesAt } from './nodes';
import type { Rewrite } from './rewrite';

/** What some rules found in a text. */
export interface Inspection {
  file: SourceFile;
  rules: Rule[];
  matches: Match[];
}

export interface State extends Inspection {
  draft: Draft;
  /** The text before any fix. */
  first: SourceFile;
}

export interface Candidate extends Rewrite {
  match: Match;
}

export interface Guards extends Pick<MatchHooks, 'onRule'> {
  /** All the file rules that look at the file, whatever rules were chosen. */
  rules: Rule[];
}

export async function inspect(
  path: string,
  text: string,
  rules: Rule[],
  guards: Guards,
): Promise<Inspection> {
  let file: SourceFile = { path, content: text };
  const matches = await matchFile(path, text, rules, {
    onRule: guards.onRule,
    onFile: (it) => (file = it),
    lint: () => Promise.resolve(undefined),
  });
  return { file, rules, matches };
}

export function spanOfMatch(
  lines: Lines,
  { line, column = 1, endLine, endColumn = 1 }: Match,
): Span | undefined {
  if (line === undefined) return undefined;
  const offset = lines.offset(line, column);
  return { offset, end: endLine === undefined ? offset : lines.offset(endLine, endColumn) };
}

/** An ignored finding counts apart, so that an edit can neither hide one nor bring one to light. */
const keyOf = ({ rule, ignored }: Match): string => (ignored ? `!${rule}` : ` ${rule}`);

/** The findings of each rule: in all under no span, and within each of the spans. */
function countsIn({ file, matches }: Inspection, spans: Span[]): Map<Span | undefined, Map<string, number>> {
  const counts = new Map([undefined, ...spans].map((span) => [span, new Map<string, number>()]));
  const lines = indexLines(file.content);
  for (const match of matches) {
    const place = spanOfMatch(lines, match);
    const span = place && lastFrom(spans, place.offset);
    for (const key of span && holds(span, place) ? [undefined, span] : [undefined])
      addTo(counts.get(key) as Map<string, number>, keyOf(match), match.count);
  }
  return counts;
}

type Counts = Map<string, number> | undefined;

function gain(before: Counts, after: Counts, fixed: Candidate[]): string | undefined {
  for (const [key, count] of after ?? []) {
    const paid = fixed.filter(({ match }) => keyOf(match) === key).length;
    if (count <= (before?.get(key) ?? 0) - paid) continue;
    if (key.startsWith('!')) return `An ignore comment would hide a finding of ${key.slice(1)} afterwards.`;
    return paid > 0
      ? 'The fixed code would still match the rule.'
      : `The fix would add a finding of ${key.slice(1)}.`;
  }
  return undefined;
}

function isJson(text: string): boolean {
  try {
    JSON.parse(text);
    return true;
  } catch {
    return false;
  }
}

/** The errors in what is no script. The parser also makes up what is missing, such as a `)`. */
function faults({ file }: Inspection): number {
  if (file.path.endsWith('.json')) return isJson(file.content) ? 0 : 1;
  const count = (block: Block): number => {
    const { tree, unparsed } = readingOf(block);
    return unparsed.length + (block.grammar === 'Css' && block.text.trim() ? faultsIn(tree).length : 0);
  };
  return partsOf(file).blocks.reduce((total, block) => total + (isScript(block) ? 0 : count(block)), 0);
}

/** Whether the new text, each capture in it, and the statement around it are still one node each. */
function isWhole(
  { file }: Inspection,
  it: Candidate,
  place: Span,
  moved: (offset: number) => number,
): boolean {
  const spans = (it.nodes ?? []).map(({ offset, end }) => ({
    offset: place.offset + offset,
    end: place.offset + end,
  }));
  const block = blockAt(file, place);
  if (!block) return spans.length === 0;
  if (!spans.every((span) => nodesAt(block, span).length > 0)) return false;
  if (!it.statement) return true;
  const offset = moved(it.statement.offset);
  const start = offset + (/^[; ]/.test(file.content.charAt(offset)) ? 1 : 0);
  const end = moved(it.statement.end);
  // A `;` that guards the next line becomes this statement's end.
  const guard =
    /^\s*(?:(?:\/\/.*|\/\*[^]*?\*\/)\s*)*;/.exec(file.content.slice(end, end + 2000))?.[0].length ?? 0;
  return [end, end + guard].some((at) => nodesAt(block, { offset: start, end: at }).length > 0);
}

/** The new state if all of the candidates can be applied together; else those at fault, as far as that shows. */
async function attempt(
  state: State,
  candidates: Candidate[],
  guards: Guards,
): Promise<State | Map<Candidate, string>> {
  const { edits, refused } = importEdits(state.file, candidates);
  if (refused.size > 0) return refused as Map<Candidate, string>;
  const { draft, places } = applyEdits(state.draft, [...candidates, ...edits]);
  const after = await inspect(state.file.path, draft.text, guards.rules, guards);
  // The other rules run on the old text only if they find something in the new.
  const others = guards.rules.filter(
    (it) => !state.rules.includes(it) && after.matches.some(({ rule }) => rule === it.id),
  );
  if (others.length > 0) {
    const { matches } = await inspect(state.file.path, state.draft.text, others, guards);
    state.matches = [...state.matches, ...matches];
    state.rules = [...state.rules, ...others];
  }

  const applied = [...places.keys()];
  const placeOf = (edit: Edit): Span => places.get(edit) as Span;
  const movedBy =
    (isEnd: boolean) =>
    (offset: number): number => {
      const edit = lastFrom(applied, isEnd ? offset - 1 : offset);
      if (!edit) return offset;
      return offset < edit.end ? placeOf(edit).offset : offset - edit.end + placeOf(edit).end;
    };
  const was = countsIn(state, candidates);
  const is = countsIn(after, candidates.map(placeOf));
  const blamed = new Map<Candidate, string>();
  for (const it of candidates) {
    const moved = (offset: number): number => movedBy(offset === it.statement?.end)(offset);
    const own = was.get(it)?.has(keyOf(it.match)) ? [it] : [];
    const reason = isWhole(after, it, placeOf(it), moved)
      ? gain(was.get(it), is.get(placeOf(it)), own)
      : 'The fix would change how the code around it is read.';
    if (reason) blamed.set(it, reason);
  }
  if (blamed.size > 0) return blamed;
  const broken = faults(after);
  if (broken > 0 && broken > faults(state)) refuse('The fixed code would not parse.');
  judge(state.first, after.file, draft);
  const reason = gain(was.get(undefined), is.get(undefined), candidates);
  return reason ? refuse(reason) : { ...after, draft, first: state.first };
}

/** Each attempt parses the file. So a group that fails is halved only this often, and then refused as a whole. */
const MAX_HALVINGS = 6;

/** Applies those of the candidates that prove right. They must not overlap. The others get their reason in `reasons`. */
export async function applyRight(
  state: State,
  candidates: Candidate[],
  guards: Guards,
  reasons: Map<Match, string>,
): Promise<{ next: State; applied: Candidate[] }> {
  let result = { next: state, applied: [] as Candidate[] };
  const add = async (group: Candidate[], halvings: number): Promise<void> => {
    if (group.length === 0) return;
    const all = [...result.applied, ...group].sort(byOffset);
    let reason: string;
    try {
      // The parser's trees are freed only between turns of the event loop.
      await new Promise((resolve) => setImmediate(resolve));
      const outcome = await attempt(state, all, guards);
      if (!(outcome instanceof Map)) return void (result = { next: outcome, applied: all });
      const rest = group.filter((it) => !outcome.has(it));
      for (const it of group) if (outcome.has(it)) reasons.set(it.match, outcome.get(it) as string);
      if (rest.length < group.length) return await add(rest, halvings);
      [reason = ''] = outcome.values();
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reason = error.reason;
    }
    if (group.length === 1 || halvings === MAX_HALVINGS)
      return group.forEach(({ match }) => reasons.set(match, reason));
    await add(group.slice(0, group.length >> 1), halvings + 1);
    await add(group.slice(group.length >> 1), halvings + 1);
  };
  await add(candidates, 0);
  return result;
}
