import { execFileSync } from 'node:child_process';
import {
  mkdirSync,
  mkdtempSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  writeFileSync,
} from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { cleanEnv } from './run';

export type Files = Record<string, string | Buffer | object>;

const created: string[] = [];
afterAll(() => created.forEach((path) => rmSync(path, { recursive: true, force: true })));

/** A real temporary folder, removed when the test file ends. */
export class Folder {
  readonly root = realpathSync(mkdtempSync(join(tmpdir(), 'debt-test-')));

  constructor(files: Files = {}) {
    created.push(this.root);
    this.write(files);
  }

  path(name: string) {
    return join(this.root, name);
  }

  /** Objects are written as JSON. */
  write(files: Files) {
    for (const [name, content] of Object.entries(files)) {
      mkdirSync(dirname(this.path(name)), { recursive: true });
      const isRaw = typeof content === 'string' || Buffer.isBuffer(content);
      writeFileSync(this.path(name), isRaw ? content : JSON.stringify(content, null, 2));
    }
    return this;
  }

  read(name: string) {
    return readFileSync(this.path(name), 'utf8');
  }

  move(from: string, to: string) {
    mkdirSync(dirname(this.path(to)), { recursive: true });
    renameSync(this.path(from), this.path(to));
    return this;
  }

  remove(...names: string[]) {
    names.forEach((name) => rmSync(this.path(name), { recursive: true, force: true }));
    return this;
  }

  git(...args: string[]) {
    return execFileSync('git', args, {
      cwd: this.root,
      env: cleanEnv(),
      encoding: 'utf8',
      stdio: 'pipe',
    }).trim();
  }

  /** Commits everything and returns the hash. */
  commit(message = 'change', date?: string) {
    this.git('add', '-A');
    execFileSync('git', ['commit', '-q', '--allow-empty', '-m', message], {
      cwd: this.root,
      env: cleanEnv(date ? { GIT_AUTHOR_DATE: date, GIT_COMMITTER_DATE: date } : {}),
    });
    return this.git('rev-parse', 'HEAD');
  }
}

/** A git repository with the files committed on `main`. */
export function repository(files: Files = {}, date?: string) {
  const folder = new Folder(files);
  folder.git('init', '-q', '-b', 'main');
  folder.commit('first', date);
  return folder;
}
