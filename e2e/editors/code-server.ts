import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, checkout, run, start } from '@nx-debt/testing';
import { installNode } from '../setup/install-node';

const HOME = process.env.DEBT_VSCODE ?? join(checkout, 'node_modules/.cache/code-server');
const VSCODE = join(HOME, 'node_modules/code-server/lib/vscode');

export function succeed(command: string, args: string[], cwd: string) {
  const { status, output } = run(command, args, cwd);
  if (status !== 0) throw new Error(output);
}

function installOnce() {
  if (existsSync(join(VSCODE, 'extensions/node_modules'))) return;
  mkdirSync(HOME, { recursive: true });
  writeFileSync(join(HOME, 'package.json'), '{}');
  const install = ['install', '--ignore-scripts', '--no-audit', '--no-fund'];
  succeed('npm', [...install, 'code-server@4.139.1'], HOME);
  for (const folder of [VSCODE, join(VSCODE, 'extensions')])
    succeed('npm', [...install, '--omit=dev'], folder);
}

/** Serves VS Code on this machine alone, with one extension installed. */
export async function startVSCode(vsix: string) {
  installOnce();
  // It needs a newer Node than this project does.
  const node = installNode('24', new Folder().root);
  const data = new Folder({
    'data/Machine/settings.json': {
      'chat.disableAIFeatures': true,
      'git.enabled': false,
      'files.autoSave': 'off',
      'editor.minimap.enabled': false,
    },
  });
  const args = [
    join(VSCODE, 'out/server-main.js'),
    '--server-data-dir',
    data.root,
    '--extensions-dir',
    data.path('extensions'),
    '--telemetry-level',
    'off',
  ];
  succeed(node, [...args, '--install-extension', vsix], data.root);
  // Without a gallery, it asks no marketplace for anything.
  const { child, ended } = start(
    node,
    [...args, '--host', '127.0.0.1', '--port', '0', '--without-connection-token'],
    data.root,
    { EXTENSIONS_GALLERY: '{}' },
  );
  const port = await new Promise((resolve, reject) => {
    child.stdout.on(
      'data',
      (text) => /listening on (\d+)/.test(text) && resolve(/listening on (\d+)/.exec(text)?.[1]),
    );
    void ended.then(({ output }) => reject(new Error(output)));
  });
  const stop = () => (process.kill(-(child.pid as number), 'SIGKILL'), ended);
  return { url: `http://127.0.0.1:${port}/`, stop };
}
