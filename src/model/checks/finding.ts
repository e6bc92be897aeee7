export const severities = {
  'utility-without-member': 'error',
  'unknown-column': 'error',
  'redirect-to-nowhere': 'error',
  'duplicate-entity': 'error',
  'unregistered-entity': 'error',
  'never-valid': 'error',
  'not-constructible': 'error',
  'not-an-entity': 'error',
  'unknown-key': 'error',
  'cannot-be-unique': 'error',
  'roles-on-subclass': 'error',
  'private-state': 'warning',
  'no-widget': 'warning',
  'undescribed-parameters': 'warning',
} as const;

/** A fault in a domain class. */
export interface Finding {
  readonly id: keyof typeof severities;
  readonly severity: 'error' | 'warning';
  readonly className: string;
  readonly member?: string;
  readonly message: string;
  /** `file:line`, where the source is known. */
  readonly place?: string;
}

/** The page dispatches its findings under this name, so that the dev server can show them. */
export const findingsEvent = 'beanpath:findings';

export function findingText({ id, severity, className, member, message, place }: Finding): string {
  return `${place ? `${place}: ` : ''}${severity} ${id}: ${className}${member ? `.${member}` : ''}: ${message}`;
}
