import { statusText } from './status-text';

const web = { root: '/code/web', base: 'main', delta: 0.1, isBusy: false };

it('adds up the workspaces of a window', () => {
  expect(statusText([web, { ...web, root: '/code/api', delta: 0.2, isBusy: true }])).toEqual({
    text: 'Debt +0.3 $(sync~spin)',
    tooltip:
      'web: The debt score changes by +0.1 against main.\napi: The debt score changes by +0.2 against main.',
  });
});

it('shows no figure while a part of it is unknown', () => {
  expect(statusText([web, { root: '/api', problem: 'No base.', isBusy: false }]).text).toBe(
    '$(warning) Debt ?',
  );
});

it('says that the gate fails, whatever the score does', () => {
  expect(statusText([{ ...web, delta: 0, failures: ['web hides 1 finding.'], isPartial: true }])).toEqual({
    text: '$(error) Debt 0, gate fails',
    tooltip:
      'The debt score changes by 0 against main, without tool rules.\nThe gate fails: web hides 1 finding.',
  });
});
