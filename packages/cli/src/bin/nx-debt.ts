#!/usr/bin/env node
import { launch } from './launch';

launch(async () => {
  if (/^(check|compare)$/.test(process.argv[2] ?? '')) (await import('./head-start')).askStatusEarly();
  return (await import('../main')).main('nx-debt');
});
