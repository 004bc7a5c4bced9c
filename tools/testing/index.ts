export { Folder, repository, type Files } from './folder';
export { built, checkout, cleanEnv, cli, library, run } from './run';
