export { type CiHost, planWorkflow } from './ci/plan-workflow';
export { deliver, renderFile, terminalOptions } from './deliver';
export { createHost } from './host';
export type { Status } from './lsp/status';
export { type ReportOptions, formatOf } from './report-options';
export { STARTER_NAME, firstScore, projectStarter, rootStarter } from './starter';
export { print, tell, tellWarnings } from './terminal/print';
export { withProgress } from './terminal/progress';
export { describeOffers, toolOffers } from './tool-offers';
