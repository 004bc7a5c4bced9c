// A process that removes what its parent left behind. Each line on stdin is the whole list, and stdin ends with the parent.
import { createInterface } from 'node:readline';
import { type Leftover, remove } from './clean-up';

let last = '[]';
createInterface({ input: process.stdin })
  .on('line', (line) => (last = line))
  .on('close', () => (JSON.parse(last) as Leftover[]).reverse().forEach(remove));
