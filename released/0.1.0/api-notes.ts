/** What the API report of this release leaves unsaid. */

/** Declares the names that the report uses without declaring them. */
export const context = `
import type { ComponentType, ReactNode } from 'react';
import type { FilterPattern, Plugin } from 'vite';
import type { $ZodType } from 'zod/v4/core';
declare const provides: unique symbol;
declare function entityLocation(entity: Class | string, key?: Key): string;
`;

/** Types whose values only beanpath makes. They may gain members. Programs may make values of all others. */
export const madeByBeanpath = [
  'App',
  'ConformanceCase',
  'Decorator',
  'ElementHandle',
  'ElementType',
  'GeneratedFile',
  'InvalidMember',
  'LiveElement',
  'Model',
  'ModelElement',
  'Module',
  'Panel',
  'PanelElement',
  'PanelEvents',
  'Repository',
  'Server',
  'Services',
  'TestApp',
  'WidgetProps',
];

/** Types whose values programs both make and read. */
export const madeByBoth = ['Address', 'Commit', 'Page', 'Revision', 'Row', 'Store', 'StoreQuery', 'Table'];

/** Unions that are not exported and may gain cases, as exported ones may. Each with the way to reach it. */
export const mayWiden = { Stored: "Row['data'][string]" };

/** The type arguments with which each generic type is tried. */
export const typeArguments = {
  ElementHandle: 'string',
  Model: 'Sample, LiveElement',
  Path: 'Sample',
  Query: 'Sample',
  Repository: 'Sample',
  SimpleVisitor: 'LiveElement',
  Token: 'Sample',
  ValueTypeOptions: 'Sample, bigint',
  Visitor: 'LiveElement',
  WidgetProps: 'string',
};
