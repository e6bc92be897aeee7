import { type $ZodRawIssue, type $ZodType, safeParse, safeParseAsync, $ZodAsyncError } from 'zod/v4/core';
import { type Language, say } from '../text/language.ts';
import { andThen, type Eventually } from './eventually.ts';

const formatMessages: Record<string, string> = {
  email: 'Enter an email address, such as name@example.com',
  url: 'Enter a web address, such as https://example.com',
  date: 'Enter a valid date',
  time: 'This is not a time of day',
};

function limitMessage(origin: string, isMinimum: boolean, inclusive: boolean): string {
  if (origin === 'string')
    return isMinimum ? 'Enter at least {limit} characters' : 'Enter at most {limit} characters';
  if (origin === 'array' || origin === 'set')
    return isMinimum ? 'Add at least {limit}' : 'Keep at most {limit}';
  if (origin === 'date') return isMinimum ? 'Must be {limit} or later' : 'Must be {limit} or earlier';
  if (origin === 'file')
    return isMinimum ? 'Must have at least {limit} bytes' : 'Must have at most {limit} bytes';
  if (inclusive) return isMinimum ? 'Must be {limit} or more' : 'Must be {limit} or less';
  return isMinimum ? 'Must be more than {limit}' : 'Must be less than {limit}';
}

/** zod's own messages are written for programmers. A message given in the schema still comes first. */
function inPlainWords(issue: $ZodRawIssue, language: Language): string {
  if (issue.input === undefined || issue.input === null || issue.input === '')
    return say(language, 'Required');
  switch (issue.code) {
    case 'too_small':
    case 'too_big': {
      const bound = issue.code === 'too_small' ? issue.minimum : issue.maximum;
      const limit = issue.origin === 'date' ? new Date(Number(bound)).toLocaleString(language.locale) : bound;
      if (issue.exact && issue.origin === 'string')
        return say(language, 'Enter exactly {limit} characters', { limit });
      return say(language, limitMessage(issue.origin, issue.code === 'too_small', issue.inclusive ?? true), {
        limit,
      });
    }
    case 'invalid_type':
      return say(language, issue.expected === 'int' ? 'Enter a whole number' : 'This value is not valid');
    case 'invalid_format':
      return say(language, formatMessages[issue.format] ?? 'This is not in the expected format');
    case 'not_multiple_of':
      return say(language, 'Must be a multiple of {step}', { step: issue.divisor });
    case 'invalid_value':
      return say(language, 'Pick one of the listed values');
    default:
      return say(language, 'This value is not valid');
  }
}

/** The first complaint of a schema about a value. */
export function schemaMessage(
  schema: $ZodType,
  value: unknown,
  language: Language,
): Eventually<string | undefined> {
  const context = { error: (issue: $ZodRawIssue) => inPlainWords(issue, language) };
  const parse = () => {
    try {
      return safeParse(schema, value, context);
    } catch (error) {
      if (error instanceof $ZodAsyncError) return safeParseAsync(schema, value, context);
      throw error;
    }
  };
  return andThen(parse(), ({ error }) => error && say(language, error.issues[0]!.message));
}
