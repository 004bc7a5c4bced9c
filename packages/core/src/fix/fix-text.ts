import { groupBy } from '../collections';
import type { Rule } from '../config/rule';
import type { Span } from '../match/helper-types';
import { indexLines } from '../match/lines';
import type { Match } from '../match/matches';
import { type Draft, Refusal, firstDraft, holds, refuse } from './draft';
import { rewrite } from './rewrite';
import { type Site, sitesOf } from './sites';
import {
  type Candidate,
  type Guards,
  type Inspection,
  type State,
  applyRight,
  inspect,
  spanOfMatch,
} from './trial';

export interface FixRequest extends Guards {
  path: string;
  text: string;
  /** The file rules whose findings are to be fixed. */
  chosen: Rule[];
  /** Only the findings with these fingerprints. */
  only?: string[];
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

/** A finding that a pass may fix. It is planned only when its turn comes. */
interface Open extends Span {
  match: Match;
  rule: Rule;
  site?: Site;
  candidate?: Candidate;
}

/** The outermost first. */
function openIn({ file }: State, matches: Match[], { chosen, onRule }: FixRequest): Open[] {
  const lines = indexLines(file.content);
  return chosen
    .flatMap((rule) => {
      const own = matches.filter((it) => it.rule === rule.id);
      if (own.length > 0) onRule?.(rule);
      const siteAt = rule.fix && own.length > 0 ? sitesOf(file, rule) : undefined;
      return own.map((match) => {
        const span = spanOfMatch(lines, match);
        return { offset: 0, end: 0, ...span, match, rule, site: span && siteAt?.(span) };
      });
    })
    .sort((a, b) => a.offset - b.offset || b.end - a.end);
}

function plan({ file }: State, { match, rule, site }: Open, { onRule }: FixRequest): Candidate {
  if (!rule.fix) refuse('Its rule has no fix.');
  if (!site) refuse("It is in a template or an inline style, where a pattern's fix is not applied.");
  onRule?.(rule);
  return { ...rewrite(file, site, rule, rule.fix), match };
}

/**
 * The edits of one pass. The outermost finding wins, and what it holds waits for the next pass. If it is left, so are
 * those in the code that its pattern spells out, since their fixes would leave half of it.
 */
function choose(state: State, open: Open[], request: FixRequest, reasons: Map<Match, string>): Candidate[] {
  const taken: Candidate[] = [];
  let left: Site[] = [];
  for (const it of open) {
    const last = taken.at(-1);
    const waits = ({ offset }: Span): boolean => !!last && (offset < last.end || it.offset <= last.offset);
    if (waits(it)) continue;
    left = left.filter(({ end }) => end > it.offset);
    const isPartOf = (outer: Site): boolean =>
      holds(outer, it) &&
      !holds(it, outer) &&
      ![...outer.captures.values()].some((capture) => holds(capture, it));
    try {
      if (!reasons.has(it.match)) {
        if (left.some(isPartOf)) refuse('It is a part of a larger finding, which is left.');
        it.candidate ??= plan(state, it, request);
        if (!waits(it.candidate.reach ?? it.candidate)) taken.push(it.candidate);
      }
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      reasons.set(it.match, error.reason);
    }
    if (reasons.has(it.match) && it.site?.spelled?.some((code) => code.includes('$'))) left.push(it.site);
  }
  return taken;
}

/** Makes the edits that can be made in one text. Undefined if there are none. */
async function pass(
  state: State,
  matches: Match[],
  request: FixRequest,
  reasons: Map<Match, string>,
): Promise<{ next: State; applied: Candidate[] } | undefined> {
  const open = openIn(state, matches, request);
  for (let taken; (taken = choose(state, open, request, reasons)).length > 0;) {
    const result = await applyRight(state, taken, request, reasons);
    if (result.applied.length > 0) return result;
  }
  return undefined;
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

/**
 * Fixes findings in a text, pass by pass until no more can be fixed. Each pass leaves fewer findings, so that ends,
 * and a second call would start with the pass that this one ended on.
 */
export async function fixText(request: FixRequest): Promise<FixedText> {
  const { path, text, chosen, only } = request;
  const seen = await inspect(path, text, chosen, request);
  const liveIn = ({ matches }: Inspection): Match[] =>
    matches.filter(({ rule, ignored }) => !ignored && chosen.some(({ id }) => id === rule));
  const wanted = only && new Set(only);
  const isWanted = (match: Match): boolean => wanted?.has(match.fingerprint) ?? true;
  const asked = liveIn(seen).filter(isWanted);
  if (asked.length === 0) return { fixed: [], left: [] };

  const lines = indexLines(seen.file.content);
  const firsts = new Map(liveIn(seen).map((it) => [it, spanOfMatch(lines, it) ?? { offset: 0, end: 0 }]));
  const start: State = { ...seen, draft: firstDraft(text), first: seen.file };
  for (let state = start; ;) {
    const reasons = new Map<Match, string>();
    const traced = trace(state, liveIn(state), firsts);
    const open = liveIn(state).filter((it) => isWanted(traced.get(it) ?? it));
    const result = await pass(state, open, request, reasons);
    for (const { match } of result?.applied ?? []) firsts.delete(traced.get(match) ?? match);
    if (result) {
      state = result.next;
      continue;
    }
    const left = open.map((is) => ({ was: traced.get(is) ?? is, is, reason: reasons.get(is) as string }));
    const staying = new Set(left.map(({ was }) => was));
    return {
      draft: state === start ? undefined : state.draft,
      fixed: asked.filter((it) => !staying.has(it)),
      left,
    };
  }
}
