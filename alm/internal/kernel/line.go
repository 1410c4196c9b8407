package kernel

// LineTerms are the constants of a line that is carried at cost, or of a pool of them.
type LineTerms struct {
	IncomeYield float64
	AutoGain    float64 // share of its gain that normal turnover realises each year
	Provided    float64 // share of its cost below which it is written down
	Growth      int32   // position of its total return
	Bucket      int32
}

// LineState is a line in each lane. Its book value is Cost - PDD.
type LineState struct{ Cost, PDD, Market Lanes }

// A LineTrade is what a year's trades do to the lines of a bucket.
type LineTrade struct {
	Held, Goal Lanes      // market values
	Lines      float64    // their number
	_          [7]float64 // fills a cache line
}

// LineSums are the results of the kernels on lines.
type LineSums struct {
	Book, Market Lanes // set by SumLines

	Paid, Raised, Gain              Lanes
	PDDChange, AutoGain, Realisable Lanes
}

// SumLines adds up the book and market values.
//
//kernel:kernel
func SumLines(out *LineSums, state []LineState) {
	for i := range state {
		l := &state[i]
		for j := range Width {
			out.Book[j] += l.Cost[j] - l.PDD[j]
			out.Market[j] += l.Market[j]
		}
	}
}

// AgeLines lets a year pass. Dividends and rents are taken out of the total return.
//
//kernel:kernel
func AgeLines(out *LineSums, terms []LineTerms, state []LineState, growths []Lanes) {
	for i := range state {
		m, l := &terms[i], &state[i]
		growth := &growths[m.Growth]
		for j := range Width {
			value := float64(l.Market[j] * growth[j])
			dividend := float64(value * m.IncomeYield)
			l.Market[j] = value - dividend
			out.Paid[j] += dividend
		}
	}
}

// HoldLines adds each line's market value to what its bucket holds.
//
//kernel:kernel
func HoldLines(terms []LineTerms, state []LineState, trades []LineTrade) {
	for i := range state {
		m, l := &terms[i], &state[i]
		bucket := &trades[m.Bucket]
		for j := range Width {
			bucket.Held[j] += l.Market[j]
		}
	}
}

// TradeLines sells the lines of a bucket, or adds to them, pro rata. A bucket that holds nothing is bought
// in equal parts, so that the order of the lines never matters.
//
//kernel:kernel
func TradeLines(out *LineSums, terms []LineTerms, state []LineState, trades []LineTrade) {
	for i := range state {
		m, l := &terms[i], &state[i]
		bucket := &trades[m.Bucket]
		for j := range Width {
			held, cost, pdd, before := bucket.Held[j], l.Cost[j], l.PDD[j], l.Market[j]
			share := bucket.Goal[j] / IfPositive(held, held, bucket.Lines)
			sold := IfPositive(held, 1-share, 0)
			after := float64(IfPositive(held, before*share, share))
			bought := IfPositive(held, after-before, after)
			out.Gain[j] += float64(IfPositive(sold, sold*(before-cost+pdd), 0))
			out.Raised[j] += before - after
			l.Cost[j] = IfPositive(sold, cost*share, cost+bought)
			l.PDD[j] = IfPositive(sold, pdd*share, pdd)
			l.Market[j] = after
		}
	}
}

// ProvideLines writes lines down, then realises the gains of normal turnover. The PDD is the whole
// loss once it passes the threshold. Short of that it can only fall, as the loss does.
//
//kernel:kernel
func ProvideLines(out *LineSums, terms []LineTerms, state []LineState) {
	for i := range state {
		m, l := &terms[i], &state[i]
		for j := range Width {
			cost, market := l.Cost[j], l.Market[j]
			loss := greater(cost-market, 0)
			pdd := IfPositive(float64(m.Provided*cost)-market, loss, lesser(loss, l.PDD[j]))
			out.PDDChange[j] += pdd - l.PDD[j]
			l.PDD[j] = pdd
			realised := float64(m.AutoGain * greater(market-cost, 0))
			l.Cost[j] = cost + realised
			out.AutoGain[j] += realised
			out.Realisable[j] += greater(market-l.Cost[j], 0)
		}
	}
}

// RealiseLines sells and buys back a share of each gain.
//
//kernel:kernel
func RealiseLines(share *Lanes, state []LineState) {
	for i := range state {
		l := &state[i]
		for j := range Width {
			l.Cost[j] += float64(share[j] * greater(l.Market[j]-l.Cost[j], 0))
		}
	}
}
