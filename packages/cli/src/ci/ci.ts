import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Compare, DebtError, messageOf, plural } from '@nx-debt/core';
import {
  type Clone,
  DEBT_FOLDER,
  check,
  compare,
  findRoot,
  openClone,
  readText,
  writeDebtFile,
  writeOutput,
} from '@nx-debt/engine';
import { assertFormat, render, renderStepSummary } from '@nx-debt/report';
import { deliver } from '../deliver';
import { createHost } from '../host';
import { type ReportOptions, formatOf } from '../report-options';
import { print, tell, tellWarnings } from '../terminal/print';
import { withProgress } from '../terminal/progress';
import { keepComment } from './comment';
import { fetchNamedBase, findBase } from './find-base';
import { githubJob } from './github';
import { gitlabJob } from './gitlab';
import type { Job } from './job';
import { CODE_QUALITY } from './workflows';

export interface CiOptions extends ReportOptions {
  /** A shell command that judges in the place of `compare`. */
  run?: string;
}

const UNREAD_MESSAGES =
  'This clone lacks commits of the change and cannot fetch them, so a Debt-Accept line in them was not read. Let the checkout keep its credentials, or set `fetch-depth: 0` (GitHub) or `GIT_DEPTH: 0` (GitLab).';

function currentJob(env: NodeJS.ProcessEnv): Job {
  if (env.GITHUB_ACTIONS === 'true') return githubJob(env);
  if (env.GITLAB_CI === 'true') return gitlabJob(env);
  throw new DebtError(
    '`nx-debt ci` runs on GitHub Actions and GitLab CI. Anywhere else, `nx-debt compare` gives the same verdict. `nx-debt init --ci github` or `--ci gitlab` writes a workflow.',
  );
}

/** Only the gate decides the exit code, so all that follows it can only warn. */
async function orWarn(failure: string, step: () => Promise<string | void>): Promise<void> {
  const cause = await step().catch(messageOf);
  if (cause) tell(`Warning: ${failure}. ${cause}`);
}

/** The author cannot see what an earlier step, such as a generator, has written. */
async function touchedNote(clone: Clone, { files }: Compare): Promise<string | undefined> {
  const touched = await clone.touchedPaths();
  const [first, ...rest] = files.filter(({ path, before, after }) => after !== before && touched.has(path));
  if (!first) return undefined;
  const more = rest.length > 0 ? ` and ${plural(rest.length, 'more file')}` : '';
  return `This job changed ${first.path}${more} after the checkout, which counts as part of the change. Commit or exclude what the job writes, or have git ignore it.`;
}

async function annotate(result: Compare, options: CiOptions): Promise<void> {
  // Its line with the score would repeat the report's.
  const annotations = (await render(result, 'github')).replace(/^Debt .*\n/m, '');
  // The runner reads both streams, and a report for a program must stay whole.
  if (formatOf(options) === 'standard' || options.output !== undefined) await print(annotations);
  else process.stderr.write(annotations);
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (summary) writeOutput(summary, await renderStepSummary(result), 'a');
}

/** GitLab finds what is new by itself, in the whole reports of two branches. The scan also fills the cache. */
async function scanAll({ host }: Job, options: CiOptions, root: string): Promise<void> {
  const result = await withProgress(options, (listeners) => check(options, createHost(listeners)));
  if (host === 'gitlab') writeDebtFile(root, CODE_QUALITY, await render(result, 'gitlab'));
}

/** Lets a command such as `nx affected -t debt` judge, and reads the report that the `debt` target leaves. */
async function runNx(
  command: string,
  root: string,
  base: string,
): Promise<{ result: Compare; succeeded: boolean }> {
  const report = join(root, DEBT_FOLDER, 'report.json');
  rmSync(report, { force: true });
  const child = spawn(command, { shell: true, stdio: 'inherit', env: { ...process.env, NX_BASE: base } });
  const [code] = (await once(child, 'exit')) as [number | null];
  const result = JSON.parse(readText(report) ?? '{}') as Partial<Compare>;
  if (result.kind === 'compare') return { result: result as Compare, succeeded: code === 0 };
  throw new DebtError(
    `\`${command}\` ended with ${code ?? 'a signal'} and left no comparison in ${DEBT_FOLDER}/report.json. It must run \`nx affected -t debt\`.`,
  );
}

/** The whole of a CI job's step. Resolves to whether it passed. */
export async function ci(options: CiOptions): Promise<boolean> {
  const job = currentJob(process.env);
  assertFormat('compare', formatOf(options));
  const { root } = findRoot(options);
  const clone = await openClone(root);
  const named = options.revision ?? options.base;
  const base = await (named === undefined ? findBase(clone, job) : fetchNamedBase(clone, named));
  const hasMessages = await clone.fetchCommitsSince(base.hash);

  // Configs and tools are the change's own code, and what they print ends up in the log.
  const access = { address: process.env[job.api.address], token: process.env[job.api.token]?.trim() };
  delete process.env[job.api.token];

  const host = createHost();
  const { result, succeeded } =
    options.run === undefined
      ? {
          result: await withProgress(options, (listeners) =>
            compare({ ...options, revision: base.hash }, { ...host, ...listeners }),
          ),
          succeeded: true,
        }
      : await runNx(options.run, root, base.hash);
  if (result.base.ref === base.hash) result.base.ref = base.name;
  const notes = [base.note, await touchedNote(clone, result)].filter((it) => it !== undefined);
  if (!hasMessages && !result.gate.passed) notes.push(UNREAD_MESSAGES);
  result.warnings.push(...notes);
  if (options.run !== undefined) for (const note of notes) tell(`Warning: ${note}`);
  else {
    tellWarnings(result);
    await deliver(result, options, host);
    if (formatOf(options) !== 'standard' || options.output !== undefined)
      for (const reason of result.gate.reasons) tell(`Gate failed: ${reason}`);
  }

  if (job.host === 'github' && formatOf(options) !== 'github')
    await orWarn('The summary was not written', () => annotate(result, options));
  await orWarn('The comment was not written', async () => {
    const heading = result.workspace ? `\`${result.workspace.replace(/[`\n]/g, ' ')}\`` : undefined;
    return keepComment(job, access, await render(result, 'markdown', { heading }));
  });
  if (job.host === 'gitlab' || job.isOnDefaultBranch)
    await orWarn('The scan of all files failed', () => scanAll(job, options, root));
  return succeeded && result.gate.passed;
}
