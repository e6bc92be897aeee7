import type { Key } from '../../model/values/record-key.ts';

/** What a host page is told, by the kind of event. */
export interface EventDetails {
  /** The user has changed a value of an object or draft. */
  change: { object: object; path: string; value: unknown };
  /** A record has been stored, by a save or by an action. */
  save: { object: object; entity: string; key: Key };
  delete: { entity: string; key: Key };
  /** An action has succeeded. */
  action: { object: object | undefined; path: string; args: readonly unknown[] };
  navigate: { location: string };
  /** The user has been shown an error. */
  error: { error: unknown; message: string };
}

export type ScreenEvent = {
  [Type in keyof EventDetails]: { type: Type } & EventDetails[Type];
}[keyof EventDetails];
