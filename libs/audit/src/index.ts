export type { AnnexContents } from './annex/contents';
export type { AnnexEntry, AnnexPeriod } from './annex/format';
export { ReadsCollector, readsInAnnex, type Reads } from './annex/reads';
export { accessGaps, annexText } from './annex/text';
export { readAnnex, verifyAnnex, type AnnexVerification } from './annex/verify';
export { checkExport, DEFAULT_LISTED } from './check/check';
export type { ComplianceReport } from './check/report';
export { textOf, type Bytes } from './export/lines';
export type { Verification } from './export/verification';
export { verifyExport, verifySinceCheckpoint, verifySinceExport } from './export/verify';
export { AnnexMaker, type AnnexRequest } from './signing/annex-maker';
export type { Answer, Evidence } from './questions/answer';
export {
  accountsInExport,
  administratorsInExport,
  type AccountRow,
  type AdministratorRow,
} from './questions/as-of';
export { resetsInExport, withNotes, type ResetRow } from './questions/resets';
export { LogSigner } from './signing/log-signer';
export { complianceHtml, compliancePage } from './report/html';
export { complianceText, timelineText, verificationText } from './report/text';
export { departureOf, integrityOf, resultOf, verdictOf } from './report/wording';
export { fingerprintOf, parsePublicKey, vouchFor } from './signatures';
export { describeEvent } from './timeline/describe-event';
export { timelineInExport, timelineOf, type TimelineEntry } from './timeline/timeline';
export { otherPolicyOf } from './what-if/other-policy';
