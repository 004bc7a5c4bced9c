export { askStatusEarly } from '@nx-debt/engine';
