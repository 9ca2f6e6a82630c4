import { formatStationNumber } from "@kf2/addressing";
import type { LinkCounters } from "@kf2/df1-link";
import type { Message } from "@kf2/pccc-commands";
import type { Transport } from "@kf2/transport";
import { Kf2Module } from "./kf2/module.js";
import type { LineNode, NodeParts } from "./kf2/node.js";
import { OwnPort } from "./kf2/own-port.js";
import { type Execution, SimulatedPlant, type StationCondition } from "./kf2/plant.js";
import { SlaveStation } from "./kf2/slave-station.js";
import { Cable, type Interceptor } from "./line/cable.js";
import type { Attachment, FarEnd, Host } from "./line/far-end.js";
import { type FaultRates, LineFaults } from "./line/faults.js";
import { type InProcessOptions, InProcessTransport } from "./line/in-process.js";
import { type SerialListener, serveOnSerial } from "./line/serial-device.js";
import { type ListenOptions, listenOnTcp, type TcpListener } from "./line/tcp-server.js";
import { type SimulatorOptions, type SimulatorSettings, settingsFrom } from "./options.js";

/** A command from a station, as a PLC's MSG instruction sends it. */
export interface StationCommand {
  cmd: number;
  /** The rest of the command, from FNC on. */
  body: Uint8Array;
  /** Default: the host. Another slave's number has a half-duplex master relay the command. */
  dst?: number;
  /** Default 5000. */
  timeoutMs?: number;
}

const unchanged: Interceptor = (bytes) => bytes;

/**
 * The far end of a serial line: a KF2 with stations behind it, or a half-duplex line of slaves.
 * Like real modules they do not notice hosts come and go, and carry on with what they were sending.
 */
export class Simulator implements FarEnd {
  /** Sees each whole message: from the host once the link has taken it, and to the host before it is queued. */
  interceptMessage: Interceptor | undefined;
  /** Sees each write to the line: packets, responses and polls, as framed. */
  interceptBytes: Interceptor | undefined;
  onExecute: ((execution: Execution) => void) | undefined;
  private readonly settings: SimulatorSettings;
  private readonly faults: LineFaults;
  private readonly plant: SimulatedPlant;
  private readonly nodes: LineNode[];
  private readonly listeners: (TcpListener | SerialListener)[] = [];
  private cable: Cable | undefined;
  private tns = 0;

  constructor(options: SimulatorOptions = {}) {
    const settings = settingsFrom(options);
    this.settings = settings;
    this.faults = new LineFaults(settings.seed);
    this.faults.set(settings.faults);
    this.plant = new SimulatedPlant(settings.latencyMs, this.faults, (execution) =>
      this.onExecute?.(execution),
    );
    const parts: NodeParts = {
      settings,
      plant: this.plant,
      intercept: (message, direction) => (this.interceptMessage ?? unchanged)(message, direction),
      write: (bytes) => this.cable?.send("to-host", bytes),
    };
    const { station, stations, slaves, ownPort } = settings;
    const devices = stations.length > 0 || slaves.length === 0 ? [{ station, stations }, ...slaves] : slaves;
    this.nodes = ownPort
      ? [new OwnPort(ownPort, parts)]
      : devices.map((device) =>
          "execute" in device ? new SlaveStation(device, parts) : new Kf2Module(device, parts),
        );
  }

  /** The last thousand commands that reached a station, oldest first. `onExecute` sees them all. */
  get executions(): readonly Execution[] {
    return this.plant.executions;
  }

  get faultsInjected(): Readonly<LineFaults["injected"]> {
    return this.faults.injected;
  }

  /** The serial link counters of a KF2 or slave; by default, of the first. */
  linkCounters(station?: number): LinkCounters {
    const node = this.nodes.find(({ number }) => number === (station ?? number));
    if (!node) throw new RangeError(`No KF2 or slave is numbered ${formatStationNumber(station ?? 0)}.`);
    return node.link.counters;
  }

  /** Replaces the fault rates; `{}` makes the line clean. */
  setFaults(rates: Partial<FaultRates>): void {
    this.faults.set(rates);
  }

  /** Starts or ends an echo of all that the host sends. */
  setEcho(echoes: boolean): void {
    this.settings.echoes = echoes;
  }

  /** Changes a station, a slave, or (its presence only) a KF2. */
  setStation(station: number, condition: Partial<StationCondition>): void {
    this.plant.setCondition(station, condition);
    const node = this.nodes.find(({ number }) => number === station);
    if (this.plant.condition(station).presence === "absent") node?.powerOff();
    else node?.link.open();
  }

  /** Resolves with the reply. Rejects if none comes, which does not prove that the command was lost. */
  async sendFrom(station: number, { cmd, body, dst, timeoutMs = 5000 }: StationCommand): Promise<Message> {
    const node = this.nodes.find((candidate) => candidate.serves(station));
    if (!node || this.plant.condition(station).presence === "absent") {
      throw new RangeError(`Station ${formatStationNumber(station)} is not on the simulated line.`);
    }
    this.tns = (this.tns + 1) & 0xffff;
    const command = { dst: dst ?? node.hostNumber, src: station, cmd, sts: 0, tns: this.tns, body };
    return node.commands.issue(command, timeoutMs);
  }

  /** There is one line: a new host takes it from the one before. */
  attach(host: Host): Attachment {
    this.disconnect();
    const cable = new Cable(host, {
      settings: this.settings,
      faults: this.faults,
      intercept: (bytes, direction) => (this.interceptBytes ?? unchanged)(bytes, direction),
      deliver: (bytes) => {
        for (const node of this.nodes) node.link.receive(bytes);
      },
      cut: () => this.disconnect(),
    });
    this.cable = cable;
    return {
      write: (bytes) => cable.send("from-host", bytes),
      detach: () => {
        cable.unplug();
        if (this.cable === cable) this.cable = undefined;
      },
    };
  }

  /** Cuts the line. What is on it is lost, and the host may attach again. */
  disconnect(): void {
    const { cable } = this;
    this.cable = undefined;
    cable?.unplug();
    cable?.host.drop();
  }

  /** A transport in this process. Give it a baud rate or parity of its own to get them wrong. */
  transport(options: InProcessOptions = {}): Transport {
    const { baudRate = this.settings.baudRate, parity = this.settings.parity } = options;
    return new InProcessTransport(this, { baudRate, parity }, options.reconnectMs);
  }

  /** Serves the line as a raw TCP serial server does. */
  async listen(options: ListenOptions = {}): Promise<TcpListener> {
    return this.keep(await listenOnTcp(this, options));
  }

  /** Serves the line on a serial device or a pty; an unpaced simulator opens it at 9600 bit/s. */
  async openSerial(path: string): Promise<SerialListener> {
    const { baudRate, parity } = this.settings;
    return this.keep(await serveOnSerial(this, { type: "serial", path, baudRate: baudRate || 9600, parity }));
  }

  /** Stops every timer, server and device. Transports from `transport()` are for their owners to close. */
  async close(): Promise<void> {
    for (const node of this.nodes) node.powerOff();
    this.disconnect();
    await Promise.all(this.listeners.splice(0).map((listener) => listener.close()));
  }

  private keep<Listener extends TcpListener | SerialListener>(listener: Listener): Listener {
    this.listeners.push(listener);
    return listener;
  }
}
