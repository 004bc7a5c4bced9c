#!/usr/bin/env node
import { runCommand } from '../codingpolicy/run-command';

runCommand(process.argv);
