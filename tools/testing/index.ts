export { Folder, repository, type Files } from './folder';
export { TODO, code, config, findingsOf, matchRule, moduleConfig, places, rule } from './rules';
export { built, check, checkout, cleanEnv, cli, compare, library, run, start, walk } from './run';
export { quickOrAll, slowIt } from './test-all';
export { coded, codedIn, toolConfig, withPackages } from './tools';
