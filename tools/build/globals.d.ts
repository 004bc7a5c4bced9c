/** Set by the build. */
declare const NX_DEBT_VERSION: string;
/** A hash of the source, since an install from a git URL changes the code without changing the version. */
declare const NX_DEBT_BUILD: string;

declare module '*?inline' {
  const text: string;
  export default text;
}
