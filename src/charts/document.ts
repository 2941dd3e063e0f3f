import { parseHTML } from "linkedom";

/** The document in which charts are drawn. The page's build swaps this module for the browser's own. */
export const chartDocument = parseHTML("<!doctype html><html><body></body></html>").document as unknown as Document;
