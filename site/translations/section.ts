/** The cache's section for the state of translations. */
export const statusSection = "status-2";
