export { randomSearch as auto } from "../random-search.ts";
