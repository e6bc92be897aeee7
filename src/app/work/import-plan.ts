import type { Data } from '../../data/store.ts';

/** A row of a file, as values in their stored form, by the paths of a target's fields. */
export interface ImportRow {
  number: number;
  values: Data;
}

export interface RowError {
  row: number;
  /** The path of the field, where one is at fault. */
  path?: string;
  cause: string;
}

export interface Progress {
  signal?: AbortSignal;
  onProgress?: (fraction: number) => void;
}

export interface ImportReport {
  added: number;
  changed: number;
  unchanged: number;
  errors: RowError[];
  /** Of a paste that has been committed: what finds it in the history, to undo it. */
  noteId?: string;
}

/** What an import would do, and the step that does it for all rows that are not refused. */
export interface ImportPlan {
  report: ImportReport;
  commit(): Promise<ImportReport>;
}
