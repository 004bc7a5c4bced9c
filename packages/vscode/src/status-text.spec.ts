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
