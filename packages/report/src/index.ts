export { codeScanningWarning } from './ci/code-scanning';
export { findingLine, findingMessage } from './ci/finding-message';
export { type Format, formatsFor } from './formats';
export { commentStart } from './markdown/comment-start';
export {
  assertFormat,
  render,
  renderFix,
  renderForAssistant,
  renderProjectFailure,
  renderStepSummary,
} from './render';
export type { RenderOptions } from './render-options';
export { terminalText } from './plain-text';
