export { randomSearch as lShade } from "../random-search.ts";
