import { type Check, type Compare, groupBy } from '@nx-debt/core';
import { acceptedIn } from '../content/accepted';
import { changedScore, debtChange, filesByChange } from '../content/compare';
import { hiddenIn } from '../content/hidden';
import { findingCount, signed } from '../content/numbers';
import type { RenderOptions } from '../render-options';
import { failedGate } from './gate';
import { type Screen, changePaint, createScreen, page, paragraph } from './screen';
import { type Cell, table } from './table';

function rowsOf(screen: Screen, result: Check | Compare): Cell[][] {
  if (result.kind === 'check') return result.files.map(({ score, path }) => [score, '', screen.place(path)]);
  const { more, less, same } = filesByChange(result);
  // A blocker's finding has no score, and no other line here names its file.
  const open = new Set(result.added.map(({ path }) => path));
  const blocked = result.files.flatMap((it) =>
    open.has(it.path) && !it.before && !it.after ? { ...it, delta: 0 } : [],
  );
  return [...blocked, ...more, ...less, ...same].map(({ after, delta, path }) => [
    after,
    [signed(delta), changePaint(screen, delta)],
    screen.place(path),
  ]);
}

/** One line for each file, never cut. */
export function renderFilesOnly(result: Check | Compare, options: RenderOptions): string {
  const screen = createScreen({ ...options, all: true });
  const { bold } = screen.colors;
  const total =
    result.kind === 'check'
      ? `Total score: ${result.score}`
      : `${debtChange(result)}: ${changedScore(result)}.`;
  const hidden = hiddenIn(result);
  const accepted = [...groupBy(acceptedIn(result), ({ reason }) => reason)].flatMap(([reason, findings]) =>
    paragraph(screen, `Accepted: ${findingCount(findings)}, because: ${reason}`, 0),
  );
  return page([
    table(screen, [{ right: true, paint: bold }, { right: true }, {}], rowsOf(screen, result), 0),
    failedGate(screen, result),
    [...accepted, ...(hidden.length > 0 ? [`Hidden: ${findingCount(hidden)}.`] : []), bold(total)],
  ]);
}
