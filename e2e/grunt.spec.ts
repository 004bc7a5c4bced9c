import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { Folder, checkout, run, slowIt } from '@nx-debt/testing';
import { bin, install } from './setup/install';

const { devDependencies } = JSON.parse(readFileSync(join(checkout, 'package.json'), 'utf8'));
const policy = (name: string, regExp: string) =>
  `import: [codingpolicyjs]\nrules:\n  ${name}: { rule: RegExpRule, options: { regExp: '${regExp}' } }`;

const project = new Folder({
  'package.json': { name: 'shop', private: true },
  '.gitignore': 'node_modules\nout\n',
  'debt.config.json': {
    include: ['src/**'],
    gate: { failOn: 'increase' },
    fileRules: [{ id: 'TODO', title: 'Open note', debtScore: 1, text: 'TODO' }],
  },
  'codingpolicy.yaml': policy('Notes', '/TODO.*/'),
  'policies/eval.yaml': policy('Eval', '/eval/'),
  'policies/draft.yaml': 'not: [yaml',
  'clean/a.js': '',
  'src/a.js': '// TODO _a_ *b*\n',
  'src/gen/b.js': '// TODO\n// TODO\n',
  'src/gen/keep.js': '// TODO\n'.repeat(4),

  'Gruntfile.js': `module.exports = (grunt) => {
    grunt.initConfig({
      dirs: { code: 'src', out: 'out' },
      codingpolicy: {
        options: { root: '<%= dirs.code %>' },
        all: {},
        clean: { src: ['.'], options: { root: 'clean' } },
        globs: ['policies/*.yaml', '!policies/draft.yaml'],
        missing: ['codingpolicy.yaml', 'gone.yaml'],
        none: { expand: true, src: ['*.yml'] },
      },
      debt: {
        options: { format: 'json', output: '<%= dirs.out %>/<%= grunt.task.current.target %>.json' },
        all: {},
        globs: { src: ['<%= dirs.code %>/**', '!src/gen/**', 'src/gen/keep.js'] },
        folder: ['src', '!src/gen/keep.js'],
        none: ['gone/**'],
        gate: { options: { command: 'compare', revision: 'main' } },
        history: { options: { command: 'walk', by: 'commit' } },
        release: { options: { requireBranch: 'main' } },
        dest: { src: ['src/gen/**'], dest: 'out/dest.json' },
        whole: { dest: 'out/whole.json', options: { output: 'out/other.json' } },
        two: { files: { 'out/two.json': ['src/a.js'], 'out/gen.json': ['src/gen/**'] } },
        expanded: { expand: true, src: ['src/a.js'] },
        mapped: { expand: true, src: ['src/a.js'], dest: 'out' },
        typo: { options: { failon: 'new' } },
      },
    });
    grunt.loadNpmTasks('nx-debt');
    grunt.registerTask('next', () => grunt.log.writeln('The build went on.'));
  };`,

  'split.js': `module.exports = (grunt) => require('load-grunt-config')(grunt, {
    data: { code: 'src' },
    loadGruntTasks: { pattern: ['grunt-*', 'nx-debt'] },
  });`,
  'jit.js': `module.exports = (grunt) => require('load-grunt-config')(grunt, {
    data: { code: 'src' },
    jitGrunt: { staticMappings: { debt: 'nx-debt', codingpolicy: 'nx-debt' } },
  });`,
  'grunt/codingpolicy.yaml': "team:\n  src: [policies/eval.yaml]\n  options: { root: '<%= code %>' }",
  'grunt/debt.js': `module.exports = (grunt, { code }) => ({
    options: { reportFormat: 'json', output: 'out/split.json' },
    generated: { src: [code + '/gen/*.js'] },
  });`,
  'grunt/aliases.yaml': 'quality:\n  - codingpolicy:team\n  - debt',
});

const grunt = (...args: string[]) => bin(project, 'grunt', [...args, '--no-color']);

function report(target: string, ...flags: string[]) {
  project.remove('out');
  const { status, output } = grunt(`debt:${target}`, ...flags);
  if (status !== 0) throw new Error(output);
  return JSON.parse(project.read(`out/${target}.json`));
}

beforeAll(() => {
  const packages = ['grunt', 'load-grunt-config'].map((name) => `${name}@${devDependencies[name]}`);
  // load-grunt-config fails to load unless js-yaml-js-types gets the very js-yaml that it pins.
  install(project, ...packages, 'js-yaml@4.1.0');
  project.git('init', '-q', '-b', 'main');
  project.commit('first');
  project.git('switch', '-q', '-c', 'feature');
  project.write({ 'src/new.js': '// TODO\n'.repeat(8) }).commit('second');
});

describe('the codingpolicy task', () => {
  it('fails the build on errors, and prints source text as it is', () => {
    const { status, stdout } = grunt('codingpolicy:all', 'next');
    expect(stdout).toContain('\nsrc/a.js TODO _a_ *b*\n');
    expect(stdout).toContain('CodingPolicy check failed with 15 Errors');
    expect(stdout).not.toContain('The build went on.');
    expect(status).toBe(3);
  });

  it('lets --force go on', () => {
    const { status, stdout } = grunt('codingpolicy:all', 'codingpolicy:missing', 'next', '--force');
    expect(stdout).toContain('The build went on.');
    expect(status).toBe(0);
  });

  it('takes target options, the command line and ! globs', () => {
    const { status, stdout } = grunt('codingpolicy:clean', 'codingpolicy:globs');
    expect(stdout.match(/Scan for \w+ \w+/g)).toEqual(['Scan for Notes passed', 'Scan for Eval passed']);
    expect(status).toBe(0);
    expect(grunt('codingpolicy:all', '--root=clean').status).toBe(0);
  });

  it.each([
    ['missing', 'gone.yaml: no such policy file'],
    ['none', '"src" matches no policy file'],
  ])('fails on target %s', (target, message) => {
    expect(grunt(`codingpolicy:${target}`)).toMatchObject({
      status: 3,
      stdout: expect.stringContaining(message),
    });
  });
});

describe('the debt task', () => {
  it.each([
    ['all', 15],
    ['globs', 13],
    ['folder', 11],
    ['none', 0],
  ])('scores the files of target %s', (target, score) => {
    expect(report(target)).toMatchObject({ kind: 'check', score });
  });

  it('fails the build on a failed gate, unless forced', () => {
    const failed = grunt('debt:gate', 'next');
    expect(failed.output).toContain(JSON.parse(project.read('out/gate.json')).gate.reasons[0]);
    expect(failed.stdout).not.toContain('The build went on.');
    expect(failed.status).toBe(3);
    expect(grunt('debt:gate', 'next', '--force')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('The build went on.'),
    });
  });

  it('lets the command line override its options', () => {
    expect(report('gate', '--fail-on=never').delta).toBe(8);
    expect(report('gate', '--failOn=never', `--base=${project.root}`).delta).toBe(8);
    expect(report('gate', '--revision=HEAD').delta).toBe(0);
    expect(report('gate', '--command=check').kind).toBe('check');
    expect(grunt('debt:all', '--report-format=markdown').status).toBe(0);
    expect(project.read('out/all.json')).toMatch(/^#/m);
  });

  it('walks history', () => {
    expect(report('history').revisions.map(({ score }) => score)).toEqual([7, 15]);
    expect(report('history', '--revlength=1').revisions).toHaveLength(1);
  });

  it('writes a report to each dest, and takes no source file for one', () => {
    expect(report('whole').score).toBe(15);
    expect(report('two').score).toBe(1);
    expect(JSON.parse(project.read('out/gen.json')).score).toBe(6);
    expect(grunt('debt:dest', '--output=out/flag.json').status).toBe(0);
    expect(readdirSync(project.path('out'))).toEqual(['flag.json', 'gen.json', 'two.json']);
    expect(report('expanded').score).toBe(1);
    expect(project.git('status', '--porcelain')).toBe('');
  });

  it('writes nothing under --no-write, and still applies the gate', () => {
    project.remove('out', '.debt');
    const { status, output } = grunt('debt:history', 'debt:dest', 'debt:gate', '--no-write');
    expect(output).toContain('Not writing out/dest.json.');
    expect(status).toBe(3);
    expect(['out', '.debt'].filter((name) => existsSync(project.path(name)))).toEqual([]);
  });

  it('applies the release guards', () => {
    expect(grunt('debt:release')).toMatchObject({ status: 3, stdout: expect.stringContaining('feature') });
    expect(report('release', '--require-branch=feature', '--require-clean').score).toBe(15);
    expect(report('release', '--no-require-branch').score).toBe(15);
  });

  it.each([
    [['debt:typo'], /failon.*Did you mean "failOn"/],
    [['debt:gate', '--fail-on=nwe'], /Allowed choices are increase, new, never/],
    [['debt:mapped'], /cannot go with "expand"/],
    [['debt:all', '--command=chek'], /unknown command "chek"/i],
  ])('refuses %j', (args, message) => {
    expect(grunt(...args)).toMatchObject({ status: 3, stdout: expect.stringMatching(message) });
  });
});

it.each(['split.js', 'jit.js'])('runs both tasks from an alias under load-grunt-config: %s', (gruntfile) => {
  project.remove('out');
  const { status, stdout } = grunt('quality', `--gruntfile=${gruntfile}`);
  expect(stdout).toContain('Scan for Eval passed');
  expect(JSON.parse(project.read('out/split.json')).score).toBe(6);
  expect(status).toBe(0);
});

slowIt('runs both tasks on Grunt 0.4', () => {
  install(project, 'grunt@0.4.5', '--legacy-peer-deps');
  const args = ['codingpolicy:clean', 'debt:gate', '--fail-on=never', '--no-cache', '--verbose'];
  project.remove('out').write({ 'old-grunt.js': "require('grunt').cli()" });
  expect(run(process.execPath, ['old-grunt.js', ...args], project.root)).toMatchObject({ status: 0 });
  expect(JSON.parse(project.read('out/gate.json')).delta).toBe(8);
});
