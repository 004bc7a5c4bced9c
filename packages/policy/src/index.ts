export { loadPolicy } from './load/load-policy';
export { shown } from './paths';
export { POLICY_FILE } from './policy';
export { type ScanResult, runRules } from './run/run-rules';
