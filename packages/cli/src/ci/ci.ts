import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { type Check, type Compare, DebtError, messageOf } from '@nx-debt/core';
import {
  DEBT_FOLDER,
  check,
  compare,
  describeRepository,
  findRoot,
  openClone,
  readText,
  writeDebtFile,
  writeOutput,
} from '@nx-debt/engine';
import { assertFormat, commentStart, render, renderStepSummary } from '@nx-debt/report';
import { deliver } from '../deliver';
import { createHost } from '../host';
import { type ReportOptions, formatOf } from '../report-options';
import { print, tell, tellWarnings } from '../terminal/print';
import { withProgress } from '../terminal/progress';
import { keepComment } from './comment';
import { fetchNamedBase, findBase, hasOtherCheckout } from './find-base';
import { githubJob } from './github';
import { gitlabJob } from './gitlab';
import type { Job } from './job';
import { CODE_QUALITY } from './workflows';

export interface CiOptions extends ReportOptions {
  /** A shell command that judges in the place of `compare`. */
  run?: string;
}

const UNREAD_MESSAGES =
  'This clone lacks commits of the change and cannot fetch them, so a Debt-Accept line in them was not read. On GitHub, give this step GITHUB_TOKEN or set `fetch-depth: 0`. On GitLab, set `GIT_DEPTH: 0`.';
const TOUCHED =
  'An earlier step changed files of the checkout, and the commit was judged without those changes. If a tool needs a generated file, have git ignore that file.';
const NO_VERDICT =
  '## No verdict on debt\n\nThe job is still running, or it ended with an error that its log shows.\n';

function currentJob(env: NodeJS.ProcessEnv): Job {
  if (env.GITHUB_ACTIONS === 'true') return githubJob(env);
  if (env.GITLAB_CI === 'true') return gitlabJob(env);
  throw new DebtError(
    '`nx-debt ci` runs on GitHub Actions and GitLab CI. Anywhere else, `nx-debt compare` gives the same verdict. `nx-debt init --ci github` or `--ci gitlab` writes a workflow.',
  );
}

/** Only the gates decide the exit code, so all else can only warn. */
async function orWarn(failure: string, step: () => Promise<string | void>): Promise<void> {
  const cause = await step().catch(messageOf);
  if (cause) tell(`Warning: ${failure}. ${cause}`);
}

/** It tells the comments of a repository's workspaces apart. Configs at odds must not keep a run from its comment. */
async function headingOf(options: CiOptions): Promise<string | undefined> {
  const root = await (async () => findRoot(options).root)().catch(() => process.cwd());
  const { prefix } = await describeRepository(root);
  return prefix ? `\`${prefix.replace(/[`\n]/g, ' ')}\`` : undefined;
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
async function scanAll({ host }: Job, options: CiOptions, checksCommit?: string): Promise<Check> {
  const result = await withProgress(options, (listeners) =>
    check(options, createHost({ ...listeners, checksCommit })),
  );
  if (host === 'gitlab') writeDebtFile(findRoot(options).root, CODE_QUALITY, await render(result, 'gitlab'));
  return result;
}

/** It goes to stderr, since stdout may hold a report for a program. */
async function reportFailedCheck(result: Check): Promise<void> {
  const title = 'On the default branch, `nx-debt check` has to pass too, and it fails';
  tell(`\n${title}:\n\n${await render(result, 'standard')}`);
  const summary = process.env.GITHUB_STEP_SUMMARY;
  if (summary)
    await orWarn('The summary was not written', async () =>
      writeOutput(summary, `\n${await render(result, 'markdown', { heading: title })}`, 'a'),
    );
}

/** Lets a command such as `nx affected -t debt` judge, and reads the report that the `debt` target leaves. */
async function runNx(
  command: string,
  root: string,
  sides: { NX_BASE: string; NX_HEAD?: string },
): Promise<{ result: Compare; succeeded: boolean }> {
  const report = join(root, DEBT_FOLDER, 'report.json');
  rmSync(report, { force: true });
  const child = spawn(command, { shell: true, stdio: 'inherit', env: { ...process.env, ...sides } });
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
  // Configs and tools are the change's own code, and what they print ends up in the log.
  const access = { address: process.env[job.api.address], token: process.env[job.api.token]?.trim() };
  delete process.env[job.api.token];

  // A crash or a time limit leaves no moment to write, so an earlier verdict is taken down first.
  const heading = await headingOf(options);
  await keepComment(job, access, { text: commentStart(heading) + NO_VERDICT, isInterim: true });

  assertFormat('compare', formatOf(options));
  const { root } = findRoot(options);
  const { server } = job;
  const login = server && access.token ? { server, secret: `x-access-token:${access.token}` } : undefined;
  const clone = await openClone(root, login);
  const named = options.revision ?? options.base;
  const base = await (named === undefined ? findBase(clone, job) : fetchNamedBase(clone, named));
  const hasMessages = await clone.fetchCommitsSince(base.hash);
  // What an earlier step wrote is no part of the change. An untouched checkout spares the tools a copy.
  const commit = !options.staged && (await clone.isTouched()) ? clone.head : undefined;

  const host = createHost();
  const { result, succeeded } =
    options.run === undefined
      ? {
          result: await withProgress(options, (listeners) =>
            compare({ head: commit, ...options, revision: base.hash }, { ...host, ...listeners }),
          ),
          succeeded: true,
        }
      : await runNx(options.run, root, { NX_BASE: base.hash, ...(commit && { NX_HEAD: commit }) });
  if (result.base.ref === base.hash) result.base.ref = base.name;
  if (result.head.ref === commit) result.head.ref = 'HEAD';
  const notes = base.note ? [base.note] : [];
  if (commit && !result.gate.passed) notes.push(TOUCHED);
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
  await orWarn('The comment was not written', async () =>
    keepComment(job, access, { text: await render(result, 'markdown', { heading }) }),
  );
  if (job.isOnDefaultBranch && !hasOtherCheckout(clone, job)) {
    const all = await scanAll(job, options, commit);
    if (!all.gate.passed) return reportFailedCheck(all).then(() => false);
  } else if (job.host === 'gitlab')
    await orWarn('The scan of all files failed', async () => void (await scanAll(job, options, commit)));
  return succeeded && result.gate.passed;
}
