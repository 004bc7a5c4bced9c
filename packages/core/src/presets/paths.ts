import { type Language, extensionsOf, holdsScripts } from '../languages';
import { HTML } from '../markups';

const isParsedStylesheet = (it: Language): boolean => it.kind === 'stylesheet' && it.dialect !== undefined;
const isHtml = (it: Language): boolean => it.kind === 'page' && it.markup === HTML;

const JS = extensionsOf(({ kind }) => kind === 'script');
const TEST_NAMES = '{*[._-]{spec,test},*.{cy,e2e,test-d,spec-d}}';
const TEST_FOLDERS = '{__tests__,test,tests,*-tests,e2e,*-e2e,e2e-*,cypress}';

export const SCRIPTS = `**/*.${extensionsOf(holdsScripts)}`;
export const TYPED_SCRIPTS = `**/*.${extensionsOf((it) => it.kind === 'component' || (it.kind === 'script' && it.hasTypes))}`;
export const STYLES = `**/*.${extensionsOf((it) => it.kind === 'component' || isParsedStylesheet(it))}`;
export const SASS_STYLES = `**/*.${extensionsOf((it) => it.kind === 'component' || (it.kind === 'stylesheet' && it.dialect === 'scss'))}`;
/** Every file that a preset reads. */
export const PRESET_FILES = `**/*.${extensionsOf((it) => holdsScripts(it) || isHtml(it) || isParsedStylesheet(it))}`;
/** A `.ts` file may hold the `styles` of an Angular component. */
export const ALL_STYLES: string[] = [STYLES, '**/*.ts'];
export const TESTS: string[] = [`**/${TEST_NAMES}.${JS}`, `**/${TEST_FOLDERS}/**/*.${JS}`];

/** Tests, benchmarks and all that only they use. Shortcuts are normal there: a mock is a cast, and a fixture may be bad on purpose. */
export const TEST_CODE: string[] = [
  `**/${TEST_NAMES}.*`,
  `**/${TEST_FOLDERS}/**`,
  '**/{mock,mocks,fixture,fixtures,testing,testdata,test-utils,test-helpers,.storybook}/**',
  '**/{bench,benches,benchmark,benchmarks}/**',
  '**/__{benchmarks,mocks,fixtures,testfixtures,snapshots,stories}__/**',
  '**/*[.-]{mock,mocks,fixture,fixtures,stub,stubs,bench,benchmark}.*',
  '**/*.{stories,story}.*',
  '**/{mock,mocks,fixtures,test-utils,test-helpers,testUtils,test-setup,setupTests,jest.setup,vitest.setup}.*',
];

export const NOT_OURS: string[] = [
  // A product may have features of these names. Reports and copied libraries are not TypeScript or components.
  '**/{coverage,vendors}/**/*.{js,mjs,cjs,css,scss,less}',
  '**/{dist,vendor,third_party,third-party,bower_components,gen,generated,__generated__}/**',
  '**/*.{min,bundle,gen,generated}.*',
];
