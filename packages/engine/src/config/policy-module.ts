import { createRequire } from 'node:module';
import type { PolicyModule } from '@nx-debt/core';

export const loadPolicyModule = (file: string): PolicyModule => createRequire(file)(file) as PolicyModule;
