/** Set by the build. */
declare const NX_DEBT_VERSION: string;

declare module '*?inline' {
  const text: string;
  export default text;
}
