import { RerunGuard } from './rerun-guard';

/** Returns the number of runs until a file that each of them writes is taken for an echo. */
function setUp() {
  let time = 0;
  const rerunGuard = new RerunGuard(() => time);
  const write = (file, areUntracked = true) =>
    rerunGuard.isCausedByRun({ files: [file], areUntracked }, () => time);
  return {
    edit: (file) => ((time += 10), write(file)),
    async runsThatWrite(file, areUntracked?) {
      for (let count = 1; count < 100; count++) {
        time += 10;
        if (await rerunGuard.during(async () => write(file, areUntracked))) return count;
      }
    },
  };
}

it('gives up on an untracked file at the second run, and starts anew with the next edit', async () => {
  const { edit, runsThatWrite } = setUp();
  expect([await runsThatWrite('report'), edit('a.ts'), await runsThatWrite('report')]).toEqual([2, false, 2]);
});

it('keeps up for longer with a tracked file, and with the one that is being edited', async () => {
  const { edit, runsThatWrite } = setUp();
  expect([await runsThatWrite('a.ts', false), edit('new.ts'), await runsThatWrite('new.ts')]).toEqual([
    10,
    false,
    10,
  ]);
});
