import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';

/** The chunks that an ordinary run loads. */
const CACHED = /^(start|history|validate|sucrase\.lazy|piscina\.lazy)\.js$/;

const CONFIG = `import { defineConfig } from 'nx-debt';
const rule = (id: string, rest: object) => ({ id, title: \`\${id}!\`, debtScore: 1, ...rest });
export default defineConfig({ include: ['./**/*.{ts,js}'], exclude: 'gen/**', gate: { failOn: 'never' }, fileRules: [
  rule('A', { regex: /TODO/, exclude: '**/*.test.*' }),
  rule('B', { matchRule: ({ countAll, findOne }) => (countAll('TODO') > 1 ? findOne(/x/) : 0) }),
] });`;

/** ASCII needs no decoding, and takes half the memory. */
const asAscii = (code: string): string =>
  code.replace(/[\u0080-\uffff]/g, (it) => `\\u${it.charCodeAt(0).toString(16).padStart(4, '0')}`);

/** Puts a stub in the place of each such chunk, which runs it through `runCached`. */
export function withCodeCache(files: Map<string, string>): Map<string, string> {
  return new Map(
    [...files].flatMap(([name, code]): [string, string][] => {
      if (!CACHED.test(name)) return [[name, code]];
      const codeName = name.replace(/\.js$/, '.code.js');
      return [
        [name, "require('./run-cached.js').runCached(module, require);\n"],
        [codeName, `(function (exports, require, module, __dirname) {${asAscii(code)}\n})`],
        [`${codeName}.v8`, ''],
      ];
    }),
  );
}

/** V8 compiles a function when it is first called, so the caches are taken after real runs. */
export function trainCodeCache(): void {
  const cwd = mkdtempSync(join(tmpdir(), 'nx-debt-train-'));
  const env = { PATH: process.env.PATH, NX_DEBT_TRAIN_CODE_CACHE: '1' };
  const git = (...args: string[]): unknown =>
    spawnSync('git', ['-c', 'user.name=nx-debt', '-c', 'user.email=nx-debt@localhost', ...args], {
      cwd,
      env,
    });
  const cli = (...args: string[]): unknown =>
    spawnSync(process.execPath, [resolve('dist/nx-debt.js'), ...args, '-f', 'json'], { cwd, env });
  try {
    const files = {
      'debt.config.ts': CONFIG,
      'a.ts': '// TODO x\n// TODO y\n',
      'package.json': '{}',
      CODEOWNERS: '* @team',
    };
    for (const [name, text] of Object.entries(files)) writeFileSync(join(cwd, name), text);
    for (const args of [['init'], ['add', '.'], ['commit', '--message=first']]) git(...args);
    cli('check');
    writeFileSync(join(cwd, 'a.ts'), '// TODO x, edited\n\n// TODO z\n');
    cli('compare', '--revision', 'HEAD');
    // An asynchronous rule brings in the pool.
    writeFileSync(join(cwd, 'debt.config.ts'), CONFIG.replace('matchRule:', 'matchRule: async'));
    cli('check');
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}
