// Package templates gives the quantitative reporting templates (états quantitatifs) of a Solvency II closing,
// and writes them as the flat file that filing tools read. It writes no XBRL.
//
// [Of] adds to the templates of package scr what the projection's flows tell. [Complete] also closes the
// book without its volatility adjustment, for S.22.01. Amounts are in the book's unit, and the codes are
// those of [scr.TemplateVersion].
//
// # Conventions
//
// They are model-chosen, and were not checked against the filing instructions.
//
//   - Levies are benefits. A switch between euro savings and units is a benefit of the line that it leaves,
//     and counts against those of the line that it joins.
//   - In S.12.01, units have an option or guarantee if they have a floor, apportioned by today's surrender
//     values, and other life business if it has a surrender value. Benefits are what expenses and premiums
//     leave of the line's best estimate, so guaranteed and unit-linked benefits take the estimator's
//     adjustment. R0250 is the closing's discretionary benefits, net of any surplus funds. In a fund that
//     holds only protection, profit sharing and the fund's own expenses are in the covers' lines.
//   - In S.13.01, what is paid today counts in year 1. Gross cells are all positive: an outflow that runs
//     the wrong way goes among the other inflows. C0290 is what reinsurers pay less the premiums ceded, and
//     may be negative.
//   - In S.22.01, the closing without the VA keeps the assets' market values and computes the risk margin
//     again. A book has no transitional curve and no matching adjustment, so their columns repeat the one
//     before.
//   - In S.25.01, column C0110 adds up the notional SCRs of ring-fenced funds. A net deferred tax asset is
//     put down first to the losses carried forward.
//   - In S.26.01 and S.26.03, assets include recoverables. Liabilities leave out the risk margin, deferred
//     tax, subordinated debt and the transitional deduction. A row that adds up several currencies counts
//     only those that lose, if any does. A market charge that is given shows as a fall in assets.
//   - In S.26.06, if earned premiums are not stated, the charge on premiums reads the cap.
package templates
