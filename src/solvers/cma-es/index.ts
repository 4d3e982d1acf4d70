export { randomSearch as cmaEs } from "../random-search.ts";
