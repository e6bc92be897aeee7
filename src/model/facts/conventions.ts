import { lowerFirst, upperFirst } from '../text/words.ts';
import type { HookName, Operation, RuleName } from './shape.ts';

const prefixes = ['hide', 'disable', 'validate', 'removeFrom', 'addTo'] as const;
const suffixes = ['choice', 'default', 'title', 'tooltip', 'columnOrder'] as const;

const prefixed = new RegExp(`^(${prefixes.join('|')})(\\p{Lu}.*)$`, 'u');
const suffixed = new RegExp(`^(?:get(?=\\p{Lu}))?(.+)(${suffixes.map(upperFirst).join('|')})$`, 'u');

export interface UtilityName {
  rule: RuleName;
  /** The member's name with a capital first letter, as it stands in the method's name. */
  target: string;
  /** Whether the name can hardly mean anything else, so that a missing member is a mistake. */
  unmistakable: boolean;
}

/** The ways to read a name as a utility method: `hideShip` is the `hide` rule of `Ship`. */
export function readUtilityName(name: string): UtilityName[] {
  const readings: UtilityName[] = [];
  const [, prefix, afterPrefix] = prefixed.exec(name) ?? [];
  if (prefix)
    readings.push({ rule: prefix as RuleName, target: afterPrefix!, unmistakable: prefix !== 'addTo' });
  const [, beforeSuffix, suffix] = suffixed.exec(name) ?? [];
  if (suffix && beforeSuffix !== 'get') {
    readings.push({
      rule: lowerFirst(suffix) as RuleName,
      target: upperFirst(beforeSuffix!),
      unmistakable: suffix === 'Choice' && /^get\p{Lu}/u.test(name),
    });
  }
  return readings;
}

/** The property behind a method named `getX` or `isX`. `getURL` gives `URL`, as in JavaBeans. */
export function readGetterName(name: string): string | undefined {
  const rest = /^(?:get|is)(\p{Lu}.*)$/u.exec(name)?.[1];
  return rest && (/^\p{Lu}{2}/u.test(rest) ? rest : lowerFirst(rest));
}

/** The rule that a method gives the object itself. */
export function readObjectRule(name: string, isMethod: boolean): RuleName | undefined {
  if (name === 'columnOrder' || name === 'getColumnOrder') return 'columnOrder';
  return isMethod && (name === 'title' || name === 'validate') ? name : undefined;
}

/** Methods that JavaScript itself calls. */
export const builtInNames = new Set(['constructor', 'toString', 'toLocaleString', 'toJSON', 'valueOf']);

/** Decorators of members that belong to the wiring: neither shown nor stored. */
export const wiringDecorators = ['Inject', 'Value', 'PostConstruct', 'PreDestroy'];

export const hookNames: readonly HookName[] = ['OnCreate', 'BeforeSave', 'BeforeDelete', 'AfterCommit'];

/** The guard that a method of an entity is: `disableEdit`, or the static `hideCreate`. */
export function readGuardName(
  name: string,
  isStatic: boolean,
): { rule: 'hide' | 'disable'; operation: Operation } | undefined {
  const [, rule, operation] =
    (isStatic ? /^(hide|disable)(Create)$/ : /^(hide|disable)(Edit|Delete)$/).exec(name) ?? [];
  return rule
    ? { rule: rule as 'hide' | 'disable', operation: lowerFirst(operation!) as Operation }
    : undefined;
}
