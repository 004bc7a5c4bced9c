export { createNodes, createNodes as createNodesV2 } from './plugin/create-nodes';
export { postTasksExecution } from './plugin/post-tasks-execution';
export { preTasksExecution } from './plugin/pre-tasks-execution';
export { PLUGIN as name } from './plugin/registration';
