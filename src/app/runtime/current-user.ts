/**
 * Who is using the app. A server provides it for each request.
 *
 * @example
 * @Inject(CurrentUser) private user!: CurrentUser;
 */
export abstract class CurrentUser {
  abstract readonly id: string;
  abstract readonly name: string;
  abstract readonly roles: readonly string[];
}

/** The user of an app that has no sign-in. No role is asked of them. */
export const localUser: CurrentUser = { id: '', name: '', roles: [] };
