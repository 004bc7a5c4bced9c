import { Publisher } from './publisher';

const shown = (message, version?) => ({ diagnostics: [{ message }], version });

function setUp(capabilities = {}) {
  const sent: unknown[] = [];
  const connection = {
    sendDiagnostics: async ({ uri, diagnostics }) => sent.push([uri, ...diagnostics.map((it) => it.message)]),
    languages: { diagnostics: { refresh: () => sent.push('refresh') } },
  };
  const publisher = new Publisher(connection as never, capabilities);
  const update = (all) => (publisher.update(new Map(Object.entries(all))), sent.splice(0));
  return { publisher, update };
}

it('pushes only what is new, waits for a text that is being judged, and clears a file that is gone', () => {
  const { update } = setUp();
  expect(update({ a: shown('x', 1) })).toEqual([['a', 'x']]);
  expect([update({ a: shown('x', 1) }), update({ a: undefined })]).toEqual([[], []]);
  expect(update({})).toEqual([['a']]);
});

it('pushes to an editor that could pull, but cannot be asked to', () => {
  const { publisher, update } = setUp({ textDocument: { diagnostic: {} } });
  expect([publisher.pulls, update({ a: shown('x', 1) })]).toEqual([false, [['a', 'x']]]);
});

it('asks an editor that pulls to do so again, once, and pushes to it only closed files', async () => {
  const { publisher, update } = setUp({
    textDocument: { diagnostic: {} },
    workspace: { diagnostics: { refreshSupport: true } },
  });
  await publisher.pull('a', async () => shown('x').diagnostics as never);
  expect(update({ a: shown('x', 1), config: shown('broken') })).toEqual([['config', 'broken']]);
  expect([update({ a: shown('y', 1) }), update({ a: shown('y', 1) })]).toEqual([[['config'], 'refresh'], []]);
});
