import { type Stats, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readText } from '../files';
import type { Repository } from './repository';
import { indexFile } from './settings';
import type { Entry, Tracked } from './source';
import { gitFields } from './stream-git';

/** What the file system says of a file. */
export type FileStat = Pick<Stats, 'size' | 'mtimeMs' | 'ctimeMs' | 'ino'>;

/** Git's modes for regular files start with 100; links and submodules are not followed. */
export const isFileMode = (text: string, at = 0): boolean => text.startsWith('100', at);

export const LINK_MODE = '120000';

export const isExecutableMode = (text: string, at = 0): boolean => text.startsWith('100755', at);

/** Reads a record of `ls-tree` or of `ls-files --stage`. */
export const toTracked = (record: string): Tracked => ({
  path: record.slice(record.indexOf('\t') + 1),
  mode: record.slice(0, LINK_MODE.length),
  blob: /[0-9a-f]{40,}/.exec(record)?.[0] ?? '',
});

/** A regular file of the workspace in git's index, as the work tree has it unless git's status says otherwise. */
export interface IndexEntry {
  path: string;
  blob?: string;
  onDisk: boolean;
  /** Git's stat for the file, where it can stand in for reading it. */
  trustedStat?: FileStat;
  size?: number;
  isExecutable: boolean;
  /** Git does not look at a file marked skip-worktree, as outside a sparse checkout, or assume-unchanged. */
  mark?: 'skipped' | 'assumed';
}

export interface Index {
  files: IndexEntry[];
  irregular?: Tracked[];
}

// The layout is that of gitformat-index(5), with SHA-1.
const HEADER_BYTES = 12;
const HASH_BYTES = 20;
const AT = { ctime: 0, mtime: 8, ino: 20, mode: 24, size: 36, blob: 40, flags: 60, rest: 62 };
const FLAG = { assumed: 0x8000, extended: 0x4000, skipped: 0x4000 };
const REGULAR_FILE = 0b1000;
const NOT_ASCII = /[\x80-\xff]/;

/** On Windows, git's ctime is the time of creation. */
const HAS_CTIME = process.platform !== 'win32';

/** Reads its fields from the index when they are asked for, since most runs need few of them. */
class IndexRecord implements IndexEntry {
  onDisk = true;

  constructor(
    readonly path: string,
    readonly mark: IndexEntry['mark'],
    private readonly index: Buffer,
    private readonly view: DataView,
    private readonly at: number,
  ) {}

  get blob(): string {
    return this.index.toString('hex', this.at + AT.blob, this.at + AT.flags);
  }

  hasBlobOf({ view, at }: IndexRecord): boolean {
    for (let offset = AT.blob; offset < AT.flags; offset += 4)
      if (this.view.getInt32(this.at + offset) !== view.getInt32(at + offset)) return false;
    return true;
  }

  get size(): number {
    return this.view.getUint32(this.at + AT.size);
  }

  get isExecutable(): boolean {
    return (this.view.getUint32(this.at + AT.mode) & 0o100) !== 0;
  }

  /**
   * Git compares whole seconds. It rereads a file whose mtime is too recent to tell by, but not one whose ctime is.
   * So it cannot miss an edit only where the two are in the same second.
   */
  get trustedStat(): FileStat | undefined {
    const { view, at } = this;
    const second = view.getUint32(at + AT.ctime);
    if (!HAS_CTIME || this.mark || second !== view.getUint32(at + AT.mtime)) return undefined;
    return {
      size: view.getUint32(at + AT.size),
      mtimeMs: second * 1e3 + view.getUint32(at + AT.mtime + 4) / 1e6,
      ctimeMs: second * 1e3 + view.getUint32(at + AT.ctime + 4) / 1e6,
      ino: view.getUint32(at + AT.ino),
    };
  }
}

/** False if either has none. It spares spelling out the ids of two indexes. */
export const haveSameBlob = (a: Pick<Entry, 'blob'>, b: Pick<Entry, 'blob'>): boolean =>
  a instanceof IndexRecord && b instanceof IndexRecord ? a.hasBlobOf(b) : !!a.blob && a.blob === b.blob;

/** Undefined for a split or a sparse index, whose extensions change what the entries mean. */
function parseIndex(bytes: Buffer, prefix: string): Index | undefined {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const text = bytes.toString('latin1');
  const version = view.getUint32(4);
  if (!text.startsWith('DIRC') || version > 4) return undefined;
  const files: IndexEntry[] = [];
  const irregular: Tracked[] = [];
  let at = HEADER_BYTES;
  let name = '';
  for (let left = view.getUint32(8); left > 0; left--) {
    const flags = view.getUint16(at + AT.flags);
    const extended = flags & FLAG.extended ? view.getUint16(at + AT.rest) : 0;
    let start = at + AT.rest + (flags & FLAG.extended ? 2 : 0);
    let kept = '';
    // Version 4 says how much of the previous name to drop, and has no padding.
    if (version === 4) {
      let dropped = view.getUint8(start) & 127;
      while (view.getUint8(start++) & 128) dropped = ((dropped + 1) << 7) | (view.getUint8(start) & 127);
      kept = name.slice(0, name.length - dropped);
    }
    const end = text.indexOf('\0', start);
    name = kept + text.slice(start, end);
    const path = NOT_ASCII.test(name) ? Buffer.from(name, 'latin1').toString() : name;
    if (path.startsWith(prefix)) {
      const mode = view.getUint32(at + AT.mode);
      const mark = extended & FLAG.skipped ? 'skipped' : flags & FLAG.assumed ? 'assumed' : undefined;
      const record = new IndexRecord(path.slice(prefix.length), mark, bytes, view, at);
      if (mode >> 12 === REGULAR_FILE) files.push(record);
      else irregular.push({ path: record.path, mode: mode.toString(8), blob: record.blob });
    }
    at = version === 4 ? end + 1 : at + ((end - at + 8) & ~7);
  }
  // A reader may pass over the extensions whose names start with a capital.
  while (at < bytes.length - HASH_BYTES && /[A-Z]/.test(text.charAt(at))) at += 8 + view.getUint32(at + 4);
  return at === bytes.length - HASH_BYTES ? { files, irregular } : undefined;
}

/** Reading the file spares a process, and gives the stats, which no git command promises. Undefined if it takes `listIndex`. */
export function readIndex(repository: Repository): Index | undefined {
  const { commonDir, prefix } = repository;
  try {
    if (/objectformat/i.test(readText(join(commonDir, 'config')) ?? '')) return undefined;
    return parseIndex(readFileSync(indexFile(repository)), prefix && `${prefix}/`);
  } catch {
    return undefined;
  }
}

/** A record is `TAG MODE BLOB STAGE\tPATH`. The tag is S for skip-worktree, and in lower case for assume-unchanged. */
export async function listIndex(repository: Repository): Promise<Index> {
  const records = await gitFields(repository, ['ls-files', '-z', '-v', '--stage']);
  const files = records
    .filter((record) => isFileMode(record, 2))
    .map((record): IndexEntry => ({
      path: record.slice(record.indexOf('\t') + 1),
      blob: record.split(' ', 3)[2],
      onDisk: true,
      isExecutable: isExecutableMode(record, 2),
      mark: /^s/i.test(record) ? 'skipped' : /^[a-z]/.test(record) ? 'assumed' : undefined,
    }));
  return { files };
}
