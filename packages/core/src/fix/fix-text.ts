import { groupBy } from '../collections';
import type { Rule } from '../config/rule';
import type { SourceFile, Span } from '../match/helper-types';
import { type Lines, byOffset, indexLines } from '../match/lines';
import type { Match } from '../match/matches';
import { type Draft, type Part, Refusal, firstDraft, refuse } from './draft';
import { shown } from './meaning';
import { blockAt, commentsIn } from './nodes';
import { type Rewrite, rewrite } from './rewrite';
import { sitesOf } from './sites';
import {
  type Candidate,
  type Inspection,
  type Judge,
  type State,
  applyRight,
  inspect,
  spanOfMatch,
} from './trial';

export interface FixRequest extends Judge {
  path: string;
  text: string;
  /** The file rules whose findings are to be fixed. */
  chosen: Rule[];
  /** Only the findings with these fingerprints. */
  only?: string[];
  /** Findings of tools, to be fixed as they offer. */
  offered?: Match[];
  /** What the chosen rules found in the text, if that is known. */
  seen?: Inspection;
}

export interface Left {
  /** The finding in the text as it was given. */
  was: Match;
  /** The same in the fixed text. */
  is: Match;
  reason: string;
}

export interface FixedText {
  /** Undefined if nothing changed. */
  draft?: Draft;
  fixed: Match[];
  left: Left[];
}

const reachOf = (it: Candidate): Span => it.reach ?? it;

/** The innermost first. What overlaps one that is taken waits for the next pass. */
function apart(candidates: Candidate[]): Candidate[] {
  const taken: Candidate[] = [];
  for (const it of candidates.toSorted((a, b) => a.end - b.end || b.offset - a.offset)) {
    const last = taken.at(-1);
    if (!last || (reachOf(it).offset >= last.end && it.offset > last.offset)) taken.push(it);
  }
  return taken.sort(byOffset);
}

/** Makes the edits that can be made in one text. Undefined if there are none. */
async function pass(
  state: State,
  matches: Match[],
  plan: (match: Match) => Omit<Candidate, 'match'>,
  judge: Judge,
  reasons: Map<Match, string>,
): Promise<{ next: State; applied: Candidate[] } | undefined> {
  let open = matches.flatMap((match) => {
    try {
      return { ...plan(match), match };
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reasons.set(match, error.reason);
      return [];
    }
  });
  while (open.length > 0) {
    const result = await applyRight(state, apart(open), judge, reasons);
    if (result.applied.length > 0) return result;
    open = open.filter(({ match }) => !reasons.has(match));
  }
  return undefined;
}

function planner(
  { file }: State,
  { chosen, onRule }: FixRequest,
): (match: Match) => Omit<Candidate, 'match'> {
  const lines = indexLines(file.content);
  const sites = new Map<Rule, ReturnType<typeof sitesOf>>();
  return (match) => {
    const rule = chosen.find(({ id }) => id === match.rule);
    if (!rule?.fix) refuse('Its rule has no fix.');
    onRule?.(rule);
    if (!sites.has(rule)) sites.set(rule, sitesOf(file, rule));
    const span = spanOfMatch(lines, match);
    const site = span && sites.get(rule)?.(span);
    if (!site) refuse("It is in a template or an inline style, where a pattern's fix is not applied.");
    return rewrite(file, site, rule, rule.fix);
  };
}

/** For each finding of a later draft, the one of the first text that it is. Edits within it leave its end or its start. */
function trace(
  { file, draft: { origins } }: State,
  matches: Match[],
  firsts: Map<Match, Span>,
): Map<Match, Match> {
  const lines = indexLines(file.content);
  const traced = new Map<Match, Match>();
  const open = new Map(firsts);
  const keys: ((span: Span) => string)[] = [
    ({ offset, end }) => `${offset} ${end}`,
    ({ end }) => `${end}`,
    ({ offset }) => `${offset}`,
    () => '',
  ];
  for (const keyOf of keys) {
    const byKey = groupBy(open, ([{ rule }, span]) => `${rule} ${keyOf(span)}`);
    for (const match of matches.filter((it) => !traced.has(it))) {
      const { offset = 0, end = 0 } = spanOfMatch(lines, match) ?? {};
      const origin = { offset: origins[offset] ?? -1, end: (origins[end - 1] ?? -1) + 1 };
      const [first] = byKey.get(`${match.rule} ${keyOf(origin)}`)?.shift() ?? [];
      if (first && open.delete(first)) traced.set(match, first);
    }
  }
  return traced;
}

/** The reason of an offered fix that may be made once the tool has looked again. */
const OVERLAPS = 'Its fix overlaps another. Run the command again.';

const squeezed = (text: string): string => text.replace(/[\s*/]/g, '');

/** The edit that a tool offers for its finding. What it means is the tool's matter, but it may lose no comment. */
function offeredRewrite(file: SourceFile, lines: Lines, match: Match): Rewrite {
  if (!match.edits) refuse('Its tool offers no fix for it.');
  const edits = match.edits.toSorted(byOffset);
  const [first, last] = [edits[0], edits.at(-1)];
  if (!first || !last)
    refuse('Its fix changes only line ends, which nx-debt keeps. Run the tool itself for that.');
  const written = squeezed(edits.map(({ text }) => text).join(''));
  const place = spanOfMatch(lines, match)?.offset ?? -1;
  const parts: Part[] = [];
  let read = first.offset;
  for (const edit of edits) {
    if (edit.offset < read) refuse('The edits that its tool offers overlap.');
    const block = blockAt(file, edit);
    for (const { offset, end } of block ? commentsIn(block, edit) : []) {
      const comment = file.content.slice(offset, end);
      const isAboutIt = offset <= place && place < end;
      if (!isAboutIt && !written.includes(squeezed(comment)))
        refuse(`The fix would lose the comment ${shown(comment)}.`);
    }
    parts.push({ offset: read, end: edit.offset }, edit.text);
    read = edit.end;
  }
  return { offset: first.offset, end: last.end, parts, keepsImports: true };
}

/**
 * Fixes findings in a text, pass by pass until no more can be fixed. Each pass leaves fewer findings, so that ends,
 * and a second call would start with the pass that this one ended on.
 */
export async function fixText(request: FixRequest): Promise<FixedText> {
  const { path, text, chosen, only, offered = [] } = request;
  const seen = request.seen ?? (await inspect(path, text, chosen, request));
  const liveIn = ({ matches }: Inspection): Match[] =>
    matches.filter(({ rule, ignored }) => !ignored && chosen.some(({ id }) => id === rule));
  const wanted = only && new Set(only);
  const isWanted = (match: Match): boolean => wanted?.has(match.fingerprint) ?? true;
  const asked = liveIn(seen).filter(isWanted);
  if (asked.length + offered.length === 0) return { fixed: [], left: [] };

  const lines = indexLines(seen.file.content);
  const firsts = new Map(liveIn(seen).map((it) => [it, spanOfMatch(lines, it) ?? { offset: 0, end: 0 }]));
  const start: State = { ...seen, draft: firstDraft(text) };
  const reasons = new Map<Match, string>();
  const fromTools = await pass(
    start,
    offered,
    (it) => offeredRewrite(start.file, lines, it),
    request,
    reasons,
  );
  const applied = new Set(fromTools?.applied.map(({ match }) => match));
  const toolsLeft = offered
    .filter((match) => !applied.has(match))
    .map((match) => ({ was: match, is: match, reason: reasons.get(match) ?? OVERLAPS }));

  for (let state = fromTools?.next ?? start; ;) {
    const traced = trace(state, liveIn(state), firsts);
    const open = liveIn(state).filter((it) => isWanted(traced.get(it) ?? it));
    const result = await pass(state, open, planner(state, request), request, reasons);
    for (const { match } of result?.applied ?? []) firsts.delete(traced.get(match) ?? match);
    if (result) {
      state = result.next;
      continue;
    }
    const left = open.map((is) => ({ was: traced.get(is) ?? is, is, reason: reasons.get(is) ?? OVERLAPS }));
    const staying = new Set(left.map(({ was }) => was));
    return {
      draft: state === start ? undefined : state.draft,
      fixed: [...applied, ...asked.filter((it) => !staying.has(it))],
      left: [...toolsLeft, ...left],
    };
  }
}
