/** Shows a piece of work for as long as it runs. */
export type Progress = (title: string, work: () => Promise<void>) => Promise<void>;
