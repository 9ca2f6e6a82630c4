import * as Type from "typebox";
import { Optional } from "typebox";
import { choice, digits, oneOf, optionalFlag, optionalMs, section, text, whole } from "./fields.js";

const line = {
  baudRate: Optional(
    whole(
      "Bits a second, with 8 data bits and 1 stop bit. For tcp, this and parity only set the timing, so give the serial server's values.",
      50,
      4_000_000,
      9600,
    ),
  ),
  parity: Optional(choice("The parity, as set on the module's switches.", ["none", "even", "odd"], "none")),
  sendTimeoutMs: optionalMs(
    "How long bytes may wait for CTS or a blocked line before the line is reset.",
    2000,
  ),
  reconnect: Optional(
    section(
      "The wait between attempts to open the line. It doubles with each failure, and starts over after a connection that worked. If a serial server closes an idle connection, it is opened again at once, and requests wait for it.",
      {
        minDelayMs: optionalMs("The first wait.", 250),
        maxDelayMs: optionalMs("The longest wait.", 10_000),
      },
    ),
  ),
};

const controlLines = {
  handshake: Optional(
    section("The control inputs to obey.", {
      dsr: optionalFlag("The line is down while DSR is off."),
      cts: optionalFlag("Bytes wait for CTS. On by default with rtsKeying."),
      dcd: optionalFlag("The line is down while DCD is off."),
    }),
  ),
  rtsKeying: Optional(
    section("If present, RTS is on only while sending, for radios and multidrop modems.", {
      leadMs: optionalMs("The time from RTS on to the first byte.", 20, 0),
      tailMs: optionalMs("The time from the last byte to RTS off.", 10, 0),
    }),
  ),
};

const server = {
  host: text("The serial server's name or IP address."),
  port: whole("The TCP port of its serial line.", 1, 65_535),
  connectTimeoutMs: optionalMs("The wait for the connection, and again for RFC 2217 negotiation.", 5000),
  keepAliveMs: optionalMs("Idle time before TCP keep-alive probes start.", 10_000),
  silenceTimeoutMs: optionalMs(
    "Resets the connection when nothing comes back for this long after sending; 0 never does. The default is 15000 (or three times link.ackTimeoutMs, if that is more) for tcp, and 5000 for rfc2217.",
    undefined,
    0,
  ),
};

const Serial = section("A serial port of this computer.", {
  type: Type.Literal("serial"),
  path: text("The device, such as /dev/ttyUSB0 or COM3."),
  ...line,
  ...controlLines,
});

const Tcp = section("A serial server in raw TCP mode.", { type: Type.Literal("tcp"), ...server, ...line });

const Rfc2217 = section("A serial server that speaks RFC 2217.", {
  type: Type.Literal("rfc2217"),
  ...server,
  ...line,
  ...controlLines,
});

const Modem = section("A Hayes dial-up modem.", {
  type: Type.Literal("modem"),
  line: oneOf("The serial or rfc2217 line to the modem, without handshake.dsr or handshake.dcd.", [
    Serial,
    Rfc2217,
  ]),
  dial: Optional(
    digits(
      "The telephone number, which is required unless the mode is answer. It may hold digits, * # , W @ !, spaces, hyphens and parentheses. A leading P dials by pulse.",
    ),
  ),
  mode: Optional(
    choice("When to call. The default is stay-connected, or on-demand if idleTimeoutMs is set.", [
      "stay-connected",
      "on-demand",
      "answer",
    ]),
  ),
  init: Optional(text("One AT command line, sent before each call.", "ATZ")),
  idleTimeoutMs: optionalMs("Hangs up after this long without work; 0 never does.", 0, 0),
  carrierTimeoutMs: optionalMs("How long DCD may be off before hanging up.", 8000),
  dialTimeoutMs: optionalMs("The time from dialing or answering to the modem's result.", 60_000),
  commandTimeoutMs: optionalMs("The time from an AT command to its OK.", 3000),
  hangUpTimeoutMs: optionalMs("The longest that DTR stays off while the modem clears a call.", 5000),
  redial: Optional(
    section("Limits on calling again, so that a fault cannot run up a telephone bill.", {
      minDelayMs: optionalMs("The first wait. It doubles with each failure.", 5000),
      maxDelayMs: optionalMs("The longest wait.", 600_000),
      maxAttempts: Optional(
        whole(
          "Failed or dropped calls within periodMs, after which only a manual dial calls.",
          1,
          10_000,
          10,
        ),
      ),
      periodMs: optionalMs("The time over which maxAttempts is counted.", 21_600_000),
    }),
  ),
});

const ethernet = {
  host: text("The name or IP address of the controller, or of the Ethernet module in a chassis."),
  port: Optional(whole("The TCP port. The default is 44818 for ethernet-ip, and 2222 for csp.", 1, 65_535)),
  maxDataBytes: Optional(
    whole("Lowers how much data one command carries, for a device that refuses long ones.", 82, 244),
  ),
  connectTimeoutMs: optionalMs("The wait for the connection, and for each step of opening a session.", 5000),
  reconnect: line.reconnect,
};

const EthernetIp = section("A controller on EtherNet/IP, or a DH+ network behind a ControlLogix chassis.", {
  type: Type.Literal("ethernet-ip"),
  ...ethernet,
  dhrio: Optional(
    section("The 1756-DHRIO whose DH+ network holds the stations.", {
      slot: whole("Its slot in the chassis, counted from 0.", 0, 16),
      channel: choice("Its DH+ channel.", ["A", "B"]),
    }),
  ),
  route: Optional(
    text(
      'The CIP hops from host to the controller, or to the chassis of dhrio, in decimal as in a Logix MSG path: "1,3,2,192.0.2.7". By default there are none.',
    ),
  ),
  adapter: Optional(
    choice("Set it if host is a 1761-NET-ENI, with the controller on its serial side.", ["eni"]),
  ),
  requestor: Optional(
    section("How the gateway names itself to the controller.", {
      vendor: Optional(whole("The CIP vendor number.", 0, 0xffff, 0)),
      serial: Optional(
        whole("The serial number. By default it is chosen at random at each start.", 0, 0xffff_ffff),
      ),
    }),
  ),
});

const Csp = section("A PLC-5E or SLC 5/05 whose firmware is too old for EtherNet/IP.", {
  type: Type.Literal("csp"),
  ...ethernet,
});

export const TransportSchema = oneOf(
  "How the module or controller is reached, such as { type: serial, path: /dev/ttyUSB0 }.",
  [Serial, Tcp, Rfc2217, Modem, EthernetIp, Csp],
);
