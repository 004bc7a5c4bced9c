import type { VNode } from 'preact';
import type { PageData } from '../../data/page-data';
import { Notice } from './notice';

/** A failed gate and the run's warnings. */
export function RunNotices({ data: { gate, warnings } }: { data: PageData }): VNode {
  return (
    <>
      {!gate.passed && <Notice tone="bad" title="Gate failed" lines={gate.reasons} />}
      {warnings.length > 0 && <Notice tone="warn" title="Warnings" lines={warnings} />}
    </>
  );
}
