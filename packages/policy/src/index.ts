export { policyModulePath } from './policy-module-path';
