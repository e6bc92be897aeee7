import type { Bean } from '../elements/bean.ts';
import { lacksWidget } from '../elements/kinds.ts';
import type { JsonSchema } from '../facts/facts.ts';
import { isJson, jsonSchemaOf } from '../values/free-json.ts';
import { isAbsent } from '../values/live-values.ts';

/** What an element's JSON editor takes. It has none while it holds more than JSON can say, such as a date or a record. */
export function editableJson(bean: Bean): JsonSchema | undefined {
  const schema =
    bean.kind === 'text' && !bean.member.options.widget ? jsonSchemaOf(bean.member.type) : undefined;
  const value = schema && bean.get();
  return isAbsent(value) || isJson(value, schema!) ? schema : undefined;
}

/** Whether no input can make the value of an element as it now is. */
export const lacksInput = (bean: Bean): boolean =>
  !bean.member.options.widget &&
  (lacksWidget(bean.kind, bean.member.type) ||
    (bean.kind === 'text' &&
      bean.member.writable &&
      jsonSchemaOf(bean.member.type) !== undefined &&
      !editableJson(bean)));
