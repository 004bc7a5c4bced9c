export { createNodes, createNodes as createNodesV2 } from './plugin/create-nodes';
export { preTasksExecution } from './plugin/pre-tasks-execution';

export const name = 'nx-debt/plugin';
