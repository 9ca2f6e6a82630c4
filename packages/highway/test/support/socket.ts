import { EventEmitter } from "node:events";

/** The simulators that a `Socket` can reach, by host name. */
export const HOSTS = new Map();

/** Takes the place of the socket in node:net, so that Ethernet can be tested in virtual time. */
export class Socket extends EventEmitter {
  connecting = true;
  destroyed = false;
  private far;

  setNoDelay = () => this;
  setKeepAlive = () => this;
  unref = () => this;

  connect(_port, host) {
    const later = (event, value?) => queueMicrotask(() => this.destroyed || this.emit(event, value));
    this.far = HOSTS.get(host)?.attach({ data: (bytes) => later("data", bytes), drop: () => later("end") });
    this.connecting = !this.far;
    if (!this.far) later("error", { code: "ECONNREFUSED" });
  }

  write(bytes) {
    this.far?.write(bytes);
  }

  end(bytes) {
    this.write(bytes);
    return this.destroy();
  }

  /** As in a real system, what has been written is still delivered. */
  destroy() {
    this.destroyed = true;
    this.far?.end();
    return this;
  }

  resetAndDestroy() {
    this.far.detach();
    this.destroy();
  }
}
