import { HostError, type HostObject } from "./host-object.js";

enum PathType {
  Workbook = 1,
  Service,
  Method,
  Property,
  Indexer,
  Reference,
}

enum ActionType {
  Instantiate = 1,
  Load,
  Call,
  Set,
  Trace,
}

interface Named {
  readonly Id: number;
  readonly Name: string;
  readonly ArgumentInfo?: { readonly Arguments?: unknown[] };
}

interface ObjectPath extends Named {
  readonly ObjectPathType: PathType;
  readonly ParentObjectPathId: number;
  /** Set by `untrack`. */
  readonly D?: boolean;
}

export interface Action extends Named {
  readonly ActionType: ActionType;
  readonly ObjectPathId: number;
  readonly QueryInfo?: { readonly Select?: string[] };
}

export interface BatchRequest {
  readonly ObjectPaths: Readonly<Record<number, ObjectPath>>;
  readonly Actions: readonly Action[];
}

export interface BatchHost {
  readonly workbook: HostObject;
  /** The ranges that office.js has not yet released. */
  readonly references: Map<string, HostObject>;
  /** Hears of each member before it is used, such as "Range.Values", and may throw. */
  use(member: string, exists: boolean): void;
  /** Hears of the calls that office.js makes for its own ends. */
  housekeeping(name: string, args: unknown[]): void;
}

const argumentsOf = ({ ArgumentInfo }: Named) => ArgumentInfo?.Arguments ?? [];
const capitalised = (name: string) => name[0].toUpperCase() + name.slice(1);
const SERVICE: HostObject = { type: "Service" };
let referenceCount = 0;

/** Whether office.js sent this for its own ends: to start up, to listen for events or to give results. */
export const isOfficesOwn = ({ Actions }: BatchRequest): boolean =>
  Actions.every(
    ({ ActionType: type, Name }) =>
      type === ActionType.Instantiate ||
      type === ActionType.Trace ||
      /^(_|SetInvocation|Notify)/.test(Name ?? ""),
  );

/** Runs one request of office.js's private protocol. See docs/workbench.md. */
export class Batch {
  private readonly objects = new Map<number, HostObject | null>();

  constructor(
    private readonly request: BatchRequest,
    private readonly host: BatchHost,
  ) {}

  /** Runs the actions in order, up to the first that fails, which `failAt` can force. */
  run(failAt = Infinity): object {
    const Results: object[] = [];
    // office.js starts to listen for an event once its trace comes back.
    const TraceIds: number[] = [];
    const { Actions } = this.request;
    try {
      for (const [index, action] of Actions.entries()) {
        if (index >= failAt) break;
        const Value = this.perform(action);
        Results.push({ ActionId: action.Id, Value });
        if (action.ActionType === ActionType.Trace) TraceIds.push(action.Id);
      }
      if (failAt <= Actions.length)
        throw new HostError("GeneralException", "An internal error has occurred.");
      return { Results, TraceIds };
    } catch (error) {
      if (!(error instanceof HostError)) throw error;
      return { Results, Error: { Code: error.code, Message: error.message, ActionIndex: Results.length } };
    }
  }

  private member(object: HostObject | null, name: string, args: unknown[] = []): unknown {
    if (!object) return null;
    const member = object[name];
    this.host.use(`${object.type}.${name}`, typeof member === "function");
    return (member as (...args: unknown[]) => unknown)(...args);
  }

  private resolve(id: number): HostObject | null {
    if (!this.objects.has(id)) this.objects.set(id, this.follow(this.request.ObjectPaths[id]));
    return this.objects.get(id)!;
  }

  private follow(path: ObjectPath): HostObject | null {
    if (path.ObjectPathType === PathType.Workbook) return this.host.workbook;
    if (path.ObjectPathType === PathType.Service) return SERVICE;
    if (path.ObjectPathType === PathType.Reference) return this.host.references.get(path.Name)!;
    const name = path.ObjectPathType === PathType.Indexer ? "GetItem" : path.Name;
    return this.member(this.resolve(path.ParentObjectPathId), name, argumentsOf(path)) as HostObject | null;
  }

  private perform(action: Action): unknown {
    if (action.ActionType === ActionType.Trace) return undefined;
    const object = this.resolve(action.ObjectPathId);
    const args = argumentsOf(action);
    switch (action.ActionType) {
      case ActionType.Instantiate:
        return object && this.instantiate(object, this.request.ObjectPaths[action.ObjectPathId]);
      case ActionType.Load:
        return object && this.load(object, (action.QueryInfo?.Select ?? []).map(capitalised));
      case ActionType.Set:
        return void this.member(object, `set${action.Name}`, args);
      case ActionType.Call:
        if (object === SERVICE || action.Name.startsWith("_"))
          return this.host.housekeeping(action.Name, args);
        return void this.member(object, action.Name, args);
    }
  }

  private instantiate(object: HostObject, path: ObjectPath): object {
    if (!object.type.match(/^Range(Areas)?$/) || path.D) return {};
    const _ReferenceId = `r${++referenceCount}`;
    this.host.references.set(_ReferenceId, object);
    return { _ReferenceId };
  }

  private load(object: HostObject, names: readonly string[]): object {
    if (object.items)
      return { _Items: object.items.map((item) => this.load(item, item.Id ? ["Id", ...names] : names)) };
    return Object.fromEntries(
      names.map((path) => {
        const [name, inner] = path.split("/");
        const value = this.member(object, name);
        return [name, inner ? this.load(value as HostObject, [capitalised(inner)]) : value];
      }),
    );
  }
}
