#!/usr/bin/env node
import { launch } from './launch';

launch(async () => (await import('../codingpolicy/run-command')).runCommand(process.argv));
