import { excluding, including } from '../globs';
import { languageOf } from '../languages';
import { nameOf } from '../paths';
import { NOT_OURS, STYLES, TESTS } from './paths';

/** A project shows its framework in a few files, so a large one is sampled. */
const MAX_READS = 50;

const OTHER_JSX = 'preact|solid-js|vue|hono|@stencil/core|@builder.io/qwik';
const SHIPPED_PACKAGES = /"(dependencies|peerDependencies)"\s*:\s*\{[^}]*/g;
const TYPED_SCRIPT = /^<script[^>]* lang=["']ts/m;

function sample(paths: string[]): string[] {
  const step = Math.ceil(paths.length / MAX_READS);
  return paths.filter((_, index) => index % step === 0);
}

/** The presets that suit a project's files, without the `nx-debt:` prefix. */
export function choosePresets(paths: string[], read: (path: string) => string | undefined): string[] {
  const isForeign = excluding([...NOT_OURS, '**/node_modules/**']);
  const ours = paths.filter((path) => !isForeign(path));
  const named = (regex: RegExp): string[] => ours.filter((path) => regex.test(nameOf(path)));
  const texts = (regex: RegExp): string[] => sample(named(regex)).map((path) => read(path) ?? '');
  const sources = [
    ...[/\.[jt]sx$/, /\.[jt]s$/].flatMap(texts),
    ...sample(ours.filter((path) => languageOf(path).kind === 'component')).map((path) => read(path) ?? ''),
  ];
  const manifests = texts(/^package\.json$/);
  const uses = (packages: string, lists = manifests): boolean => {
    const imported = new RegExp(`(?:^import [^'"\`]*|\\brequire\\()['"](?:${packages})['"/]`, 'm');
    const listed = new RegExp(`"(?:${packages})"\\s*:`);
    return sources.some((text) => imported.test(text)) || lists.some((text) => listed.test(text));
  };
  // Tools bring frameworks along: Storybook needs React in an Angular workspace.
  const shipped = manifests.flatMap((text) => text.match(SHIPPED_PACKAGES) ?? []);

  const suits = {
    recommended: true,
    typescript:
      named(/(?<!\.d)\.([cm]?ts|tsx)$/).length > 0 || sources.some((text) => TYPED_SCRIPT.test(text)),
    testing: ours.some(including(TESTS)),
    // JSX need not import anything: it is React's unless another library claims it.
    react:
      uses('react|react-dom|react-native', shipped) || (named(/\.[jt]sx$/).length > 0 && !uses(OTHER_JSX)),
    angular: uses('@angular/(?:core|common|router)', shipped),
    vue: named(/\.vue$/).length > 0,
    styles: ours.some(including([STYLES])),
  };
  return Object.entries(suits).flatMap(([name, isSuited]) => (isSuited ? name : []));
}
