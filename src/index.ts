export { type App, createApp } from './app/app.ts';
export type { AppOptions } from './app/runtime/app-options.ts';
export { Gui } from './app/work/gui.ts';
export { Inject, PostConstruct, PreDestroy, Value } from './app/runtime/wiring.ts';
export { defineModule } from './context/define-module.ts';
export { Logger } from './context/logs.ts';
export type { Hooks, Module, ModuleOptions } from './context/module.ts';
export { Retry, type RetryOptions } from './context/retry.ts';
export { type InjectOptions, type Provider, type Services, type Token, token } from './context/token.ts';
export { indexedDbStore } from './stores/indexed-db/indexed-db-store.ts';
export { memoryStore } from './stores/memory/memory-store.ts';
export type { AggregateQuery } from './data/aggregate-query.ts';
export type { StoreAggregate, StoreGroup } from './data/store-query.ts';
export type { FilterTests, Query } from './data/query.ts';
export type { Related } from './data/related.ts';
export { Repositories, type Repository } from './data/repository.ts';
export {
  type Address,
  type Change,
  type Column,
  type Commit,
  type Condition,
  ConflictError,
  InUseError,
  type Page,
  type Revision,
  type Row,
  type Store,
  type StoreQuery,
  type Table,
} from './data/store.ts';
export {
  Action,
  type ActionOptions,
  AfterCommit,
  BeanPathEndPoint,
  BeanPathRedirect,
  BeanPathRoot,
  BeforeDelete,
  BeforeSave,
  BuildVersionDefinition,
  Chart,
  type ChartOptions,
  ColumnOrder,
  Disabled,
  Entity,
  type EntityOptions,
  Forced,
  Format,
  Group,
  Hidden,
  type Migration,
  ModalCloser,
  ModalOpener,
  NoBeanPathRoot,
  OnCreate,
  Property,
  type PropertyOptions,
  Roles,
  Rollup,
  type RollupOptions,
  StaticFacadeDefinition,
  Stored,
  Tabbed,
  Title,
  Tooltip,
  Transient,
  Unique,
} from './model/facts/decorators.ts';
export { Inverse } from './model/facts/inverse.ts';
export type { ElementKind, ElementType, LiveElement, ModelElement } from './model/elements/public-element.ts';
export { Refusal } from './model/text/language.ts';
export { decorate, type Decorator, defineDecorator } from './model/facts/marks.ts';
export type { Path } from './model/elements/path.ts';
export { printModel } from './model/elements/print-model.ts';
export type { Key } from './model/values/record-key.ts';
export { type Model, reflectClass, reflectObject, type ReflectOptions } from './model/elements/reflect.ts';
export type { InvalidMember, SimpleVisitor, Visitor } from './model/elements/visitor.ts';
export { defineValueType, type ValueTypeOptions } from './model/values/custom-types.ts';
export { CurrentUser } from './app/runtime/current-user.ts';
export type { Translations } from './app/runtime/translations.ts';
export {
  type DataProvider,
  type DataProviderOptions,
  dataProviderStore,
} from './stores/data-provider/data-provider-store.ts';
export { serverStore, type ServerStoreOptions } from './app/remote/server-store.ts';
