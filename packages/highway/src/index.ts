export type { PortEvents, TransactionEvent } from "./base-port.js";
export type { LineState } from "./channel/channel.js";
export type { Frame } from "./channel/frame.js";
export type { StationState } from "./channel/peer.js";
export type { LinkSettings } from "./channels/df1/df1-channel.js";
export type { CommandHandler } from "./channels/df1/inbound.js";
export { type RequestedMode, setMode } from "./diagnostics/mode.js";
export type { ModeOptions } from "./diagnostics/mode-procedures.js";
export { type CounterOptions, readCounters, readStatus, resetCounters } from "./diagnostics/status.js";
export { readStatusFile, type StatusFile } from "./diagnostics/status-file.js";
export { type FoundStation, type ScanOptions, type ScanProgress, scan } from "./discovery/scan.js";
export { type FailureOutcome, HighwayError, type HighwayErrorCode } from "./errors.js";
export { EthernetPort, type EthernetPortOptions } from "./ethernet-port.js";
export type { SlcModel } from "./families/profile.js";
export { listFiles } from "./files/list-files.js";
export type { DataFile, FileList } from "./files/survey.js";
export { Port, type PortOptions, type PortStatus } from "./port.js";
export { type EthernetProbeResult, probeEthernet } from "./probe/ethernet.js";
export { ProbeError } from "./probe/failure.js";
export type { ProbeOptions, ProbeProgress, ProbeResult, ProbeTarget } from "./probe/options.js";
export { probe } from "./probe/probe.js";
export type { Owner } from "./reads/fair-shares.js";
export type { Reading } from "./reads/item.js";
export type { ReadOptions } from "./reads/read-queue.js";
export type { ReadingsListener, SubscribeOptions } from "./reads/subscription.js";
export type { Node, RunOptions } from "./stations/node.js";
export type { Station, StationOptions, StatusReport } from "./stations/station.js";
export {
  compareImages,
  type Fingerprint,
  fingerprintOf,
  hasProgramChanged,
  type ImageComparison,
} from "./transfer/compare.js";
export { TransferError, type TransferErrorCode, type TransferStationState } from "./transfer/errors.js";
export type { StationOutcome as Aftermath } from "./transfer/holds.js";
export { describeImage, type Image, MAX_IMAGE_BYTES, parseImage, sourceWarning } from "./transfer/image.js";
export {
  type DownloadOptions,
  planDownload,
  planUpload,
  type TransferPlan,
  type UploadOptions,
  type UploadReport,
} from "./transfer/plan.js";
export { hasTransfer } from "./transfer/reservations.js";
export type { TransferReport, TransferRunOptions } from "./transfer/run.js";
export type { TransferPhase, TransferProgress } from "./transfer/session.js";
export type { WriteOptions, WriteResult } from "./writes/station-writer.js";
