export { parse, printParseErrorCode } from 'jsonc-parser';
