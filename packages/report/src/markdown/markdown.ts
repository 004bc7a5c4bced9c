import type { Result } from '@nx-debt/core';
import { COMMENT_BYTES, STEP_SUMMARY_BYTES } from '../limits';
import { withoutCommands } from '../plain-text';
import { checkBlocks } from './check';
import { commentStart } from './comment-start';
import { compareBlocks } from './compare';
import { walkBlocks } from './walk';

/** About the shortest that a row gets, which bounds the rows worth trying. */
const ROW_BYTES = 32;

function blocksOf(result: Result, limit: number, explains?: string[]): string[] {
  if (result.kind === 'check') return checkBlocks(result, limit, explains);
  return result.kind === 'compare' ? compareBlocks(result, limit) : walkBlocks(result, limit);
}

/** Shortens every list until the report fits. With no rows left, the totals remain. */
function fit(result: Result, bytes: number, heading?: string, explains?: string[]): string {
  let limit = bytes / ROW_BYTES;
  for (;;) {
    const markdown = withoutCommands(
      `${commentStart(heading)}${blocksOf(result, limit, explains).join('\n\n')}\n`,
    );
    const size = Buffer.byteLength(markdown);
    if (limit === 0 || size <= bytes) return markdown;
    limit = Math.floor(limit * Math.min(0.8, bytes / size));
  }
}

export const renderComment = (result: Result, heading?: string, explains?: string[]): string =>
  fit(result, COMMENT_BYTES, heading, explains);

export const renderSummary = (result: Result): string => fit(result, STEP_SUMMARY_BYTES);
