export type Id = string | number;

export type Fields = Record<string, unknown>;

/** The part of a react-admin data provider that is used. Any such provider fits. */
export interface DataProvider {
  /** Whether `getList` takes a signal that cancels it. */
  supportAbortSignal?: boolean;
  getList(
    resource: string,
    params: {
      pagination: { page: number; perPage: number };
      sort: { field: string; order: 'ASC' | 'DESC' };
      filter: Fields;
      signal?: AbortSignal;
    },
  ): Promise<{ data: Fields[]; total?: number; pageInfo?: { hasNextPage?: boolean } }>;
  getMany(resource: string, params: { ids: Id[] }): Promise<{ data: Fields[] }>;
  create(resource: string, params: { data: Fields }): Promise<{ data: Fields }>;
  update(resource: string, params: { id: Id; data: Fields; previousData: Fields }): Promise<unknown>;
  delete(resource: string, params: { id: Id }): Promise<unknown>;
}

export type ListReply = Awaited<ReturnType<DataProvider['getList']>>;

/** react-admin's `HttpError` has a status; an error of axios has it in its response. */
export function isNotFound(error: unknown): boolean {
  const { status, response } = Object(error) as { status?: unknown; response?: { status?: unknown } };
  return (status ?? response?.status) === 404;
}

/** The records that exist. Many providers ask for each id by itself, and fail as a whole where one is missing. */
export async function existingRecords(
  provider: DataProvider,
  resource: string,
  ids: Id[],
): Promise<Fields[]> {
  try {
    return (await provider.getMany(resource, { ids })).data.filter(Boolean);
  } catch (error) {
    if (!isNotFound(error)) throw error;
    if (ids.length === 1) return [];
    const halves = [ids.slice(0, ids.length >> 1), ids.slice(ids.length >> 1)];
    return (await Promise.all(halves.map((half) => existingRecords(provider, resource, half)))).flat();
  }
}
