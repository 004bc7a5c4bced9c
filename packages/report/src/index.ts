export { codeScanningWarning } from './ci/code-scanning';
export { findingMessage } from './ci/finding-message';
export { type Format, formatsFor } from './formats';
export { assertFormat, render, renderFix, renderProjectFailure, renderStepSummary } from './render';
export type { RenderOptions } from './render-options';
export { terminalText } from './plain-text';
