import { choosePresets } from './choose-presets';

const choose = (files) => choosePresets(Object.keys(files), (path) => files[path]);

test.each([
  [{}, []],
  [{ 'a.js': '', 'a.d.ts': '' }, []],
  [{ 'libs/a/src/a.ts': '', 'libs/a/src/a.spec.ts': '' }, ['typescript', 'testing']],
  [{ 'src/app.js': "import {\n  useState,\n} from 'react';" }, ['react']],
  [{ 'package.json': '{ "dependencies": { "react": "19" } }' }, ['react']],
  [
    { 'package.json': '{ "dependencies": { "@angular/core": "20" }, "devDependencies": { "react": "19" } }' },
    ['angular'],
  ],
  [
    { 'package.json': '{ "devDependencies": { "react": "19" } }', 'a.js': "import React from 'react';" },
    ['react'],
  ],
  [{ 'package.json': '{ "devDependencies": { "preact": "10" } }', 'a.jsx': '<p />' }, []],
  [{ 'theme.pcss': '' }, ['styles']],
  [{ 'src/app.jsx': 'export const App = () => <p />;' }, ['react']],
  [{ 'src/app.jsx': "import { render } from 'preact';" }, []],
  [
    { 'a.ts': "import { Component } from '@angular/core';", 'a.scss': '' },
    ['typescript', 'angular', 'styles'],
  ],
  [{ 'package.json': '{ "dependencies": { "@angular/core": "20" } }' }, ['angular']],
  [{ 'a.js': "const frameworks = ['react', '@angular/core'];" }, []],
  [{ 'App.vue': '<script setup lang="ts"></script>' }, ['typescript', 'vue', 'styles']],
  [{ 'vendor/a.ts': '', 'a.min.css': '', 'node_modules/a/a.vue': '' }, []],
])('%j suits recommended and %j', (files, names) => {
  expect(choose(files)).toEqual(['recommended', ...names]);
});

test('samples a large project from end to end', () => {
  const paths = Array.from({ length: 5000 }, (_, index) => `src/${index}.ts`);
  const read = jest.fn((path) =>
    /49\d\d/.test(path) ? "import { inject } from '@angular/core';" : undefined,
  );
  expect(choosePresets(paths, read)).toEqual(['recommended', 'typescript', 'angular']);
  expect(read).toHaveBeenCalledTimes(50);
});
