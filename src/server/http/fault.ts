import type { Fault } from '../../app/remote/protocol.ts';
import { ConflictError, InUseError } from '../../data/store.ts';
import { OvertakenError } from '../../data/turns/reads.ts';
import { HiddenError, InvalidError, RuleError } from '../../model/rules/enforce.ts';
import { type Language, messageOf, type Placeholders, Refusal, say } from '../../model/text/language.ts';

type Status = 400 | 401 | 403 | 404 | 409 | 413 | 415 | 422 | 429 | 500 | 503;

/** A refusal with a status of its own. */
export class HttpRefusal extends Refusal {
  readonly status: Status;

  constructor(status: Status, text: string, values?: Placeholders) {
    super(text, values);
    this.status = status;
  }
}

/** What a client is told of an error. One that is no refusal is logged, and its id is part of the message. */
export function faultOf(error: unknown, language: Language): [Status, Fault] {
  const message = messageOf(error, language, false);
  if (error instanceof RuleError) {
    const type =
      error instanceof InvalidError ? 'invalid' : error instanceof HiddenError ? 'hidden' : 'disabled';
    return [
      type === 'invalid' ? 422 : 403,
      { type, message, path: error.path, reason: error.reason, about: error.about },
    ];
  }
  if (error instanceof ConflictError)
    return [409, { type: 'conflict', message, reason: error.reason, address: error.address }];
  if (error instanceof InUseError)
    return [409, { type: 'inUse', message, address: error.address, referrers: error.referrers }];
  if (error instanceof OvertakenError) return [409, { type: 'refused', message }];
  if (error instanceof Refusal)
    return [error instanceof HttpRefusal ? error.status : 422, { type: 'refused', message }];
  // The message of a driver or of the system may quote data, or name a host.
  if (!(error instanceof Error && 'code' in error)) return [500, { type: 'failed', message }];
  return [
    500,
    {
      type: 'failed',
      message: say(language, '{message} (error {id})', {
        message: say(language, 'The server has failed'),
        id: language.report!(error, false),
      }),
    },
  ];
}
