import type { Stored } from '../../data/store.ts';
import type { Bean } from '../../model/elements/bean.ts';
import type { JsonSchema } from '../../model/facts/facts.ts';
import { InvalidError } from '../../model/rules/enforce.ts';
import { messageOf, Refusal } from '../../model/text/language.ts';
import { fitJson, untagged } from '../../model/values/read-json.ts';

/** The value that a request or a file gives for a free JSON field. It never passes the decoder, which would follow its tags. */
export function givenJson(bean: Bean, given: Stored, schema: JsonSchema): unknown {
  try {
    return fitJson(untagged(given), schema);
  } catch (error) {
    throw error instanceof Refusal
      ? new InvalidError(bean.path, messageOf(error, bean.tree.language))
      : error;
  }
}
