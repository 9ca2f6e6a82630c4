// Keeps node-opcua's address space the same as a tree of node specs.
import type { AnyPort, Tag } from "@kf2/client";
import {
  AccessLevelFlag,
  type AddressSpace,
  AttributeIds,
  type BaseNode,
  DataType,
  type DataValue,
  makeAttributeEventName,
  type Namespace,
  NodeId,
  NodeIdType,
  resolveNodeId,
  StatusCodes,
  type UAVariable,
} from "node-opcua";
import type { Limits } from "../limits.js";
import { type Point, rulesByStation, type StationRules } from "../model/points.js";
import { type NodeSpec, rawNode, Tree } from "../model/tree.js";
import { bad, dataTypeOf } from "./values.js";

export const NAMESPACE_URI = "urn:kf2-gateway";

const READ_ONLY = { accessLevel: "CurrentRead", userAccessLevel: "CurrentRead" } as const;

export interface ServedNode {
  spec: NodeSpec;
  readonly node: BaseNode;
  /** This many monitored items use the node. */
  monitoredItems: number;
}

/** Clients take these attributes to be fixed, so a node is replaced if one of them changes. */
function fixedAttributesOf(spec: NodeSpec): string {
  const { kind, parent, name } = spec;
  const rest = kind === "point" ? [spec.point.type, spec.point.count, spec.units, spec.range] : [];
  return JSON.stringify([kind, parent, name, ...rest]);
}

function accessOf({ toWrite, history }: Point): number {
  const { CurrentRead, CurrentWrite, HistoryRead } = AccessLevelFlag;
  return CurrentRead | (toWrite ? CurrentWrite : 0) | (history ? HistoryRead : 0);
}

/** Sets the value that monitored items sample. */
export function setValue({ node }: ServedNode, { value, statusCode, sourceTimestamp }: DataValue): void {
  (node as UAVariable).setValueFromSource(value, statusCode, sourceTimestamp ?? undefined);
}

export class Nodes {
  private readonly namespace: Namespace;
  private readonly entries = new Map<string, ServedNode>();
  /** These are the ids of the raw addresses, with the least recently used first. */
  private readonly raw = new Set<string>();
  private stations: ReadonlyMap<string, StationRules> = new Map();

  constructor(
    private readonly addressSpace: AddressSpace,
    private readonly limits: Limits,
  ) {
    this.namespace = addressSpace.registerNamespace(NAMESPACE_URI);
  }

  /** Nodes that stay as they are keep their monitored items. It returns why any node is left out. */
  update(ports: readonly AnyPort[], tags: readonly Tag[]): string[] {
    this.stations = rulesByStation(ports);
    const { nodes: wanted, faults } = new Tree(ports, tags, this.stations);
    for (const id of this.raw) {
      const spec = wanted.has(id) ? undefined : rawNode(id, this.stations);
      if (spec) wanted.set(id, spec);
      else this.raw.delete(id);
    }
    const gone = new Set<string | undefined>();
    for (const [id, { spec }] of this.entries) {
      const next = wanted.get(id);
      if (!next || gone.has(spec.parent) || fixedAttributesOf(next) !== fixedAttributesOf(spec)) gone.add(id);
    }
    for (const id of [...gone].reverse()) this.remove(id as string);
    for (const [id, spec] of wanted) {
      const entry = this.entries.get(id);
      if (entry) this.revise(entry, spec);
      else faults.push(...this.tryToAdd(spec));
    }
    return faults;
  }

  get(id: string): ServedNode | undefined {
    return this.entries.get(id);
  }

  /** Finds one of our own nodes. A raw address gets its node here, the first time that it is named. */
  find(nodeId: NodeId): ServedNode | undefined {
    if (nodeId.namespace !== this.namespace.index || typeof nodeId.value !== "string") return undefined;
    const id = nodeId.value;
    if (this.raw.delete(id)) this.raw.add(id);
    return this.entries.get(id) ?? this.addRaw(id);
  }

  /** Says whether the node exists, in any namespace. */
  exists(nodeId: NodeId): boolean {
    return Boolean(this.find(nodeId) ?? this.addressSpace.findNode(nodeId));
  }

  pointAt(nodeId: NodeId): Point | undefined {
    const spec = this.find(nodeId)?.spec;
    return spec?.kind === "point" ? spec.point : undefined;
  }

  private addRaw(id: string): ServedNode | undefined {
    const spec = rawNode(id, this.stations);
    if (!spec || (this.raw.size >= this.limits.rawAddresses && !this.dropOneRaw())) return undefined;
    this.raw.add(id);
    return this.add(spec);
  }

  private dropOneRaw(): boolean {
    for (const id of this.raw) {
      if (this.entries.get(id)?.monitoredItems) continue;
      this.raw.delete(id);
      this.remove(id);
      return true;
    }
    return false;
  }

  private remove(id: string): void {
    const entry = this.entries.get(id);
    this.entries.delete(id);
    if (entry) this.namespace.deleteNode(entry.node);
  }

  /** One node that the library refuses must not keep the later ones out. Returns why it is left out, if it is. */
  private tryToAdd(spec: NodeSpec): string[] {
    try {
      if (!spec.parent || this.entries.has(spec.parent)) this.add(spec);
      return [];
    } catch (error) {
      return [`The node ${spec.id} is left out: ${(error as Error).message}`];
    }
  }

  private add(spec: NodeSpec): ServedNode {
    const entry = { spec, node: this.create(spec), monitoredItems: 0 };
    this.entries.set(spec.id, entry);
    if (spec.kind === "point" || spec.kind === "status")
      setValue(entry, bad(StatusCodes.BadWaitingForInitialData));
    return entry;
  }

  private revise(entry: ServedNode, spec: NodeSpec): void {
    if (spec.description !== entry.spec.description) entry.node.setDescription(spec.description ?? "");
    if (spec.kind === "point") setAccess(entry.node as UAVariable, spec.point);
    entry.spec = spec;
  }

  private create(spec: NodeSpec): BaseNode {
    const { namespace } = this;
    const parent = spec.parent === undefined ? undefined : this.entries.get(spec.parent);
    const above = spec.parent === "" ? this.addressSpace.rootFolder.objects : parent?.node;
    const nodeId = new NodeId(NodeIdType.STRING, spec.id, namespace.index);
    if (spec.kind === "property") return this.createProperty(nodeId, spec, above);
    const common = {
      nodeId,
      // As plain text, a name such as N7:0 would be taken for a namespace and a name.
      browseName: { name: spec.name, namespaceIndex: namespace.index },
      description: spec.description,
      ...(parent?.spec.kind === "point" ? { componentOf: above } : { organizedBy: above }),
    };
    if (spec.kind === "folder") return namespace.addObject({ ...common, typeDefinition: "FolderType" });
    const variable = { ...common, minimumSamplingInterval: this.limits.minSamplingMs };
    if (spec.kind === "status") {
      return namespace.addVariable({
        ...variable,
        ...READ_ONLY,
        dataType: spec.type,
        valueRank: spec.isArray ? 1 : -1,
      });
    }
    const { point, units, range } = spec;
    const isNumber = !["Boolean", "String", "Json"].includes(point.type);
    const analogType = range ? "AnalogItemType" : units && isNumber && "AnalogUnitType";
    return namespace.addVariable({
      ...variable,
      ...accessAttributes(point),
      typeDefinition: analogType || "BaseDataVariableType",
      dataType: dataTypeOf(point.type),
      ...(point.count === undefined ? { valueRank: -1 } : { valueRank: 1, arrayDimensions: [point.count] }),
    });
  }

  private createProperty(
    nodeId: NodeId,
    { name, dataType, fields }: NodeSpec & { kind: "property" },
    owner: BaseNode | undefined,
  ): BaseNode {
    const value = this.addressSpace.constructExtensionObject(resolveNodeId(dataType), fields);
    const node = this.namespace.addVariable({
      ...READ_ONLY,
      nodeId,
      propertyOf: owner,
      browseName: { name, namespaceIndex: 0 },
      typeDefinition: "PropertyType",
      dataType,
    });
    node.setValueFromSource({ dataType: DataType.ExtensionObject, value });
    return node;
  }
}

/** The library does not notice a change of these attributes, so the items that monitor them are told. */
function setAccess(node: UAVariable, point: Point): void {
  if (node.accessLevel === accessOf(point)) return;
  Object.assign(node, accessAttributes(point));
  for (const id of [AttributeIds.AccessLevel, AttributeIds.UserAccessLevel, AttributeIds.Historizing]) {
    (node as BaseNode).emit(makeAttributeEventName(id), node.readAttribute(null, id));
  }
}

function accessAttributes(point: Point): {
  accessLevel: number;
  userAccessLevel: number;
  historizing: boolean;
} {
  const accessLevel = accessOf(point);
  return { accessLevel, userAccessLevel: accessLevel, historizing: point.history !== undefined };
}
