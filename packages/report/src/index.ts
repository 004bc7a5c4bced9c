export { findingMessage } from './ci/finding-message';
export { type Format, assertFormat, formatsFor } from './formats';
export { render, renderProjectFailure, renderStepSummary } from './render';
export type { RenderOptions } from './render-options';
export { terminalText } from './plain-text';
