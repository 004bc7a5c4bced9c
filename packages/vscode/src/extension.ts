import type { Status } from '@nx-debt/cli';
import {
  type ExtensionContext,
  type LogOutputChannel,
  StatusBarAlignment,
  type WorkspaceFolder,
  commands,
  window,
  workspace,
} from 'vscode';
import { LanguageClient, TransportKind } from 'vscode-languageclient/node';
import { findProgram } from './find-program';
import { outermost } from './outermost';
import { statusText } from './status-text';

const clients: LanguageClient[] = [];

interface Installed {
  folder: WorkspaceFolder;
  cwd: string;
  program: string;
}

function installedIn(folder: WorkspaceFolder, output: LogOutputChannel): Installed[] {
  const cwd = folder.uri.fsPath;
  const program = folder.uri.scheme === 'file' && findProgram(cwd);
  if (program) return [{ folder, cwd, program }];
  output.info(`nx-debt is not installed in ${cwd}. Install it, and run "nx-debt: Restart the server".`);
  return [];
}

function createClient({ folder, cwd, program }: Installed, outputChannel: LogOutputChannel): LanguageClient {
  const settings = workspace.getConfiguration('nxDebt', folder);
  const base = settings.get<string>('base');
  const runtime = settings.get<string>('node') || undefined;
  const args = [
    'lsp',
    ...(base ? [`--revision=${base}`] : []),
    ...(settings.get('hideOld') ? ['--hide-old'] : []),
    ...(settings.get('tools') ? [] : ['--no-tools']),
  ];
  const pattern = { baseUri: folder.uri.toString(), pattern: '**' };
  return new LanguageClient(
    'nxDebt',
    'nx-debt',
    { module: program, args, runtime, transport: TransportKind.stdio, options: { cwd } },
    {
      documentSelector: [{ scheme: 'file', pattern }],
      workspaceFolder: folder,
      outputChannel,
      initializationOptions: { status: true },
    },
  );
}

export async function deactivate(): Promise<void> {
  await Promise.allSettled(clients.splice(0).map((client) => client.dispose()));
}

export function activate({ subscriptions }: ExtensionContext): void {
  const output = window.createOutputChannel('nx-debt', { log: true });
  const item = window.createStatusBarItem('status', StatusBarAlignment.Left);
  item.name = 'nx-debt';
  item.command = 'workbench.actions.view.problems';

  const start = async (): Promise<void> => {
    await deactivate();
    item.hide();
    if (!workspace.isTrusted) return;
    const statuses = new Map<string, Status>();
    const installed = (workspace.workspaceFolders ?? []).flatMap((folder) => installedIn(folder, output));
    clients.push(...outermost(installed).map((it) => createClient(it, output)));
    for (const client of clients) {
      client.onNotification('nx-debt/status', (status: Status) => {
        Object.assign(item, statusText([...statuses.set(status.root, status).values()])).show();
      });
    }
    // A client that cannot start says so itself.
    await Promise.allSettled(clients.map((client) => client.start()));
  };
  let last = start();
  const restart = (): Promise<void> => (last = last.then(start));

  subscriptions.push(
    output,
    item,
    commands.registerCommand('nxDebt.restart', restart),
    workspace.onDidChangeWorkspaceFolders(restart),
    workspace.onDidChangeConfiguration((event) => event.affectsConfiguration('nxDebt') && restart()),
  );
}
