import type { GateFailure } from '@nx-debt/core';
import type { VNode } from 'preact';
import { acceptHint } from '../../../content/accepted';
import type { PageData } from '../../data/page-data';
import { NO_FILTERS, type Route } from '../../model/route';
import { reveal } from '../reveal';
import { Link } from './link';
import { Notice } from './notice';

interface Props {
  data: PageData;
  /** Where the findings behind a reason are, if the page has them. Reasons are counted from 1. */
  routeTo(failure: GateFailure, reason: number): Route | undefined;
}

/** Under a long list of reasons, or on a phone, the findings are out of sight. */
const showFindings = (): void => reveal('.filters');

/** A failed gate and the run's warnings. */
export function RunNotices({ data: { gate, warnings }, routeTo }: Props): VNode {
  const reasons = gate.failures.map((failure, index) => {
    const to = routeTo(failure, index + 1);
    if (!to) return failure.reason;
    return (
      <Link to={{ ...NO_FILTERS, ...to }} onClick={to.view ? undefined : showFindings}>
        {failure.reason}
      </Link>
    );
  });
  const hint = acceptHint(gate.failures)[0]
    ?.split('`')
    .map((part, index) => (index % 2 ? <code>{part}</code> : part));
  return (
    <>
      {!gate.passed && <Notice tone="bad" title="Gate failed" lines={reasons} hint={hint} />}
      {warnings.length > 0 && <Notice tone="warn" title="Warnings" lines={warnings} />}
    </>
  );
}
