#!/usr/bin/env node
import { launch } from './launch';

launch(async () => (await import('../main')).main('nx-debt'));
