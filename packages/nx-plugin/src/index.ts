export { createNodes, createNodes as createNodesV2 } from './plugin/create-nodes';
export { postTasksExecution, preTasksExecution } from './plugin/hooks';
export { PLUGIN as name } from './plugin/registration';
