import type { ChartSetup } from '../work/gui.ts';
import { Workspace } from '../work/workspace.ts';
import type { Route } from './routes.ts';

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

/** What each kind of dialog holds. A feature adds its own kind with `declare module`, so the screen need know none of them. */
export interface DialogKinds {
  question: Question & { answer: (isConfirmed?: boolean) => void };
  object: Shown & { onSaved?: () => void };
}

export type DialogContent = {
  [Type in keyof DialogKinds]: { type: Type } & DialogKinds[Type];
}[keyof DialogKinds];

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
