export type Parity = "none" | "even" | "odd";

/** The wait starts at `minDelayMs` and doubles with each failure, up to `maxDelayMs`. */
export interface BackOffConfig {
  minDelayMs?: number;
  maxDelayMs?: number;
}

interface LineConfig {
  /** Default 9600. For `tcp`, the rate behind the serial server: it only sets the timing. */
  baudRate?: number;
  /** Default "none". Characters always have 8 data bits and 1 stop bit. For `tcp`, only sets the timing. */
  parity?: Parity;
  /** Default { minDelayMs: 250, maxDelayMs: 10000 }. */
  reconnect?: BackOffConfig;
  /** How long bytes may wait for CTS or a blocked line. Then they are discarded and the line is reset. Default 2000. */
  sendTimeoutMs?: number;
}

interface ControlLinesConfig {
  /** The inputs to obey. All default to false, except that `rtsKeying` turns `cts` on. */
  handshake?: {
    /** The line is down while DSR is off. */
    dsr?: boolean;
    /** Bytes wait for CTS, for up to `sendTimeoutMs`. */
    cts?: boolean;
    /** The line is down while DCD is off. Not for modems whose carrier is on only while a slave sends. */
    dcd?: boolean;
  };
  /** If present, RTS is on only while sending (radios, multidrop modems). Otherwise it is always on. */
  rtsKeying?: {
    /** The time from raising RTS to the first byte. The default is 20. */
    leadMs?: number;
    /** From the end of the last byte to RTS off. Default 10. */
    tailMs?: number;
  };
}

export interface ServerConfig {
  host: string;
  port: number;
  /** For the TCP connection, and again for RFC 2217 negotiation. Default 5000. */
  connectTimeoutMs?: number;
  /** Idle time before TCP keep-alive probes start. Default 10000. */
  keepAliveMs?: number;
  /**
   * The connection is reset when bytes were sent and nothing has come back for this long, so that TCP cannot
   * deliver them after a network outage. 0 turns this off. Default 15000 for `tcp`; 5000 for `rfc2217`, where
   * the server itself is asked for a sign of life.
   */
  silenceTimeoutMs?: number;
}

export interface SerialConfig extends LineConfig, ControlLinesConfig {
  type: "serial";
  path: string;
}

export interface TcpConfig extends LineConfig, ServerConfig {
  type: "tcp";
}

export interface Rfc2217Config extends LineConfig, ControlLinesConfig, ServerConfig {
  type: "rfc2217";
}

export type ModemMode = "stay-connected" | "on-demand" | "answer";

export interface ModemConfig {
  type: "modem";
  /** The line to the modem. It takes no `handshake.dsr` or `handshake.dcd`: the modem logic owns those. */
  line: SerialConfig | Rfc2217Config;
  /** The number: digits, `* # , W @ !`, spaces, hyphens and brackets; a leading P dials by pulse. Required unless answering. */
  dial?: string;
  /** Default "stay-connected", or "on-demand" if `idleTimeoutMs` is set. */
  mode?: ModemMode;
  /** One AT command line of settings, sent before each call. Default "ATZ". The settings a call depends on follow it. */
  init?: string;
  /** Hangs up after this long without work. Not for "stay-connected". Default 0: never. */
  idleTimeoutMs?: number;
  /** How long DCD may be off, after CONNECT or during a call, before hanging up. Default 8000. */
  carrierTimeoutMs?: number;
  /** From dialing or answering to the modem's result. Default 60000. */
  dialTimeoutMs?: number;
  /** The wait for the OK to an AT command. The default is 3000. */
  commandTimeoutMs?: number;
  /** The longest that DTR stays off while the modem clears a call. Default 5000. */
  hangUpTimeoutMs?: number;
  /**
   * Once `maxAttempts` calls have failed or dropped within `periodMs`, only a manual dial places another.
   * Default { minDelayMs: 5000, maxDelayMs: 600000, maxAttempts: 10, periodMs: 21600000 } (six hours).
   */
  redial?: BackOffConfig & { maxAttempts?: number; periodMs?: number };
}

export type TransportConfig = SerialConfig | TcpConfig | Rfc2217Config | ModemConfig;
