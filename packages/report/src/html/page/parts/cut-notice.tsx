import type { VNode } from 'preact';
import type { Snapshot } from '../../data/page-data';
import { number } from '../../model/format';
import { Notice } from './notice';

export function CutNotice({ snapshot: { files, filesWithFindings } }: { snapshot: Snapshot }): VNode | null {
  if (files.length >= filesWithFindings) return null;
  const title = `Only the worst ${number(files.length)} of ${number(filesWithFindings)} files are listed`;
  return <Notice tone="info" title={title} lines={['Run without --limit-top to see them all.']} />;
}
