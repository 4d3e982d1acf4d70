export { randomSearch as mvmo } from "../random-search.ts";
