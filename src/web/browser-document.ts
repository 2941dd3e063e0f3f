/** Stands in for charts/document.ts in the page's build. */
export const chartDocument: Document = document;
