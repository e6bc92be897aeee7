import type { EntityType } from '../../data/catalog.ts';
import type { Bean } from '../../model/elements/bean.ts';
import type { Conflict } from '../forms/draft-sync.ts';
import type { Draft } from '../forms/draft.ts';
import type { Form } from '../forms/form.ts';
import type { BulkRun } from '../lists/bulk.ts';
import type { ChartSetup } from '../work/gui.ts';
import { Workspace } from '../work/workspace.ts';
import { type Route } from './routes.ts';

export interface Toast {
  id: number;
  message: string;
  level: 'success' | 'info' | 'warning' | 'error';
  link?: string;
  action?: { label: string; run: () => void };
}

/** An object or list that an action has produced. */
export interface Shown {
  value: object;
  work: Workspace;
  /** The title of the action. */
  title?: string;
  chart?: ChartSetup;
}

export interface Question {
  title: string;
  message?: string;
  confirm: string;
  cancel?: string;
  danger?: boolean;
}

export type DialogContent =
  | ({ type: 'question'; answer: (isConfirmed?: boolean) => void } & Question)
  | { type: 'arguments'; form: Form; submit: () => void; confirm?: string }
  | { type: 'conflicts'; conflicts: readonly Conflict[]; answer: (theirs?: ReadonlySet<string>) => void }
  | { type: 'history'; draft: Draft }
  | { type: 'bulk'; run: BulkRun }
  | { type: 'palette' }
  | { type: 'import'; entity: EntityType }
  | { type: 'element'; form: Form; bean: Bean }
  | ({ type: 'object'; onSaved?: () => void } & Shown);

export type Dialog = DialogContent & { id: number };

export interface ScreenState {
  route: Route;
  /** Grows whenever the page must be opened afresh. */
  visit: number;
  /** A new record that an action has prepared for the page at `?new`. */
  prepared: Shown | undefined;
  result: Shown | undefined;
  dialogs: readonly Dialog[];
  toasts: readonly Toast[];
  progress: { fraction: number; message?: string; cancel?: () => void } | undefined;
}
