/** Wrangler turns such a file into a data module. */
declare module "*.bin" {
  const contents: ArrayBuffer;
  export default contents;
}
