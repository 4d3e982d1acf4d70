export { randomSearch as ipogMvmo } from "../random-search.ts";
